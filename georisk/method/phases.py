"""What a substance is at a pressure and a temperature, which decides every formula after it."""

from dataclasses import dataclass, field, replace
from typing import Literal

from georisk.errors import GeoriskError
from georisk.language import term
from georisk.messages import Key, Message, joined
from georisk.method.readings import assumed
from georisk.method.steps import Trace
from georisk.method.substances import ANTOINE, ANTOINE_RANGE, Substance
from georisk.physics import boiling, evaporation
from georisk.physics.constants import ATMOSPHERE_KPA, ZERO_CELSIUS_K

Phase = Literal["liquid", "superheated_liquid", "liquefied_gas", "vapour", "gas"]
"""`vapour` is that above a liquefied gas or a superheated liquid."""
Outflow = Literal["gas", "vapour", "liquid"]

FLASHING: tuple[Phase, ...] = ("superheated_liquid", "liquefied_gas")
GASEOUS: tuple[Phase, ...] = ("vapour", "gas")

# Handbooks' vapour pressures differ by a few per cent, so a little less is still saturated.
_SATURATED_FROM = 0.9
# A mixture such as propane and butane is liquid well below the pressure of its lightest part.
_MIXTURE_FROM = 0.5


@dataclass(frozen=True)
class State:
    phase: Phase
    temperature_c: float
    pressure_abs_kpa: float | None
    """None for a liquid whose pressure is not given."""
    saturation_pressure_kpa: float | None = None
    doubts: tuple[Message, ...] = ()
    readings: tuple[str, ...] = field(default=(), compare=False, repr=False)

    @property
    def pressure_gauge_kpa(self) -> float:
        return max((self.pressure_abs_kpa or 0.0) - ATMOSPHERE_KPA, 0.0)


def vapour_pressure(substance: Substance, temperature_c: float, trace: Trace) -> float:
    return trace.number(
        "saturation_pressure_kpa",
        evaporation.saturation_pressure,
        temperature_c=temperature_c,
        **substance.pick(*ANTOINE),
    )


def boiling_point_c(substance: Substance) -> float:
    if "boiling_point_c" in substance or "antoine_a" not in substance:
        return substance["boiling_point_c"]
    return float(boiling.saturation_temperature(ATMOSPHERE_KPA, **substance.pick(*ANTOINE)))


def boils(substance: Substance, temperature_c: float) -> bool:
    if "boiling_point_c" in substance and temperature_c >= substance["boiling_point_c"]:
        return True
    return "antoine_a" in substance and saturation_kpa_of(substance, temperature_c) >= ATMOSPHERE_KPA


def extrapolation(substance: Substance, temperature_c: float) -> list[Message]:
    """A warning, if the substance's vapour pressure is not known to hold at this temperature."""
    if not all(key in substance for key in ANTOINE_RANGE):
        return []
    low_c, high_c = substance.pick(*ANTOINE_RANGE).values()
    if "antoine_checked_max_c" in substance:
        high_c = substance["antoine_checked_max_c"]
    if low_c <= temperature_c <= high_c:
        return []
    return [
        Message(
            'the vapour pressure of "{id}" at {temperature:.4g} °C is extrapolated: '
            "its constants hold from {low:g} to {high:g} °C.",
            id=substance.id,
            temperature=temperature_c,
            low=low_c,
            high=high_c,
        )
    ]


def state_of(
    substance: Substance,
    temperature_c: float,
    pressure_abs_kpa: float | None,
    stated: Outflow | None = None,
    *,
    fill: float = 0.0,
) -> State:
    """`stated` is the user's word on what is held. It is refused where it cannot be so.

    `fill` is the share that is said to be liquid.
    """
    where = _at(substance, temperature_c)
    if substance.is_liquid and not boils(substance, temperature_c):
        if stated and stated in GASEOUS:
            raise GeoriskError(
                Message(
                    "{substance} is a liquid below its boiling point, so it is no {phase}.",
                    substance=where,
                    phase=term(stated),
                )
            )
        return State("liquid", temperature_c, pressure_abs_kpa)

    if _is_past_condensing(substance, temperature_c, stated):
        if stated in ("liquid", "vapour") or 0 < fill < 1:
            raise GeoriskError(
                Message(
                    "{substance} is above its critical temperature, so it has no liquid. For a liquefied "
                    "gas, give the {temperature} at which it is kept. For a compressed gas, leave out {fill} "
                    "and {phase}.",
                    substance=where,
                    temperature=Key("temperature_c", typed=True),
                    fill=Key("fill"),
                    phase=Key("phase"),
                )
            )
        return _gas(where, temperature_c, pressure_abs_kpa, None)

    saturation_kpa = saturation_kpa_of(substance, temperature_c)
    saturation = (pressure_abs_kpa or saturation_kpa) / saturation_kpa
    facts = {"substance": where, "saturation": saturation_kpa, "pressure": pressure_abs_kpa}
    if stated and stated in GASEOUS and saturation > 1 / _SATURATED_FROM:
        raise GeoriskError(
            Message(
                "{substance} is liquid from {saturation:.0f} kPa absolute, so at {pressure:.0f} kPa it is "
                "no {phase}. Check the pressure and {temperature}.",
                **facts,
                phase=term(stated),
                temperature=Key("temperature_c"),
            )
        )
    if stated == "gas":
        return _gas(where, temperature_c, pressure_abs_kpa, saturation_kpa)
    if stated == "vapour":
        pressure_abs_kpa = pressure_abs_kpa or max(saturation_kpa, ATMOSPHERE_KPA)
        return State("vapour", temperature_c, pressure_abs_kpa, saturation_kpa)

    doubts: tuple[Message, ...] = ()
    if saturation < _SATURATED_FROM:
        below = Message(
            "{substance} is liquid from {saturation:.0f} kPa absolute, but its pressure is "
            "{pressure:.0f} kPa",
            **facts,
        )
        if stated is None and not fill:
            doubt = Message(
                '{below}, so it is taken as a gas. Give {phase} = "gas" if that is meant, or else "liquid".',
                below=below,
                phase=Key("phase", typed=True),
            )
            gas = _gas(where, temperature_c, pressure_abs_kpa, saturation_kpa)
            return replace(gas, doubts=(doubt,), readings=assumed("gas_below_saturation"))
        if stated is None and saturation < _MIXTURE_FROM:
            raise GeoriskError(
                Message(
                    "{below}, so it cannot be filled with liquid. Check the pressure's unit and "
                    "{temperature}. Leave the pressure out for a liquefied gas, or {fill} for a gas.",
                    below=below,
                    temperature=Key("temperature_c"),
                    fill=Key("fill"),
                )
            )
        doubts = (Message("{below}. It is taken as a liquid at the higher pressure.", below=below),)
    return State(
        "superheated_liquid" if substance.is_liquid else "liquefied_gas",
        temperature_c,
        max(pressure_abs_kpa or 0.0, saturation_kpa, ATMOSPHERE_KPA),
        saturation_kpa,
        doubts,
        assumed("saturated"),
    )


def _at(substance: Substance, temperature_c: float) -> Message:
    return Message('"{id}" at {temperature:g} °C', id=substance.id, temperature=temperature_c)


def _gas(
    where: Message, temperature_c: float, pressure_abs_kpa: float | None, saturation_kpa: float | None
) -> State:
    if pressure_abs_kpa is None:
        raise GeoriskError(
            Message(
                "{substance} is a gas, so it needs {gauge} or {absolute}.",
                substance=where,
                gauge=Key("pressure_gauge_kpa", typed=True),
                absolute=Key("pressure_abs_kpa", typed=True),
            )
        )
    return State("gas", temperature_c, pressure_abs_kpa, saturation_kpa)


def _is_past_condensing(substance: Substance, temperature_c: float, stated: Outflow | None) -> bool:
    if stated == "gas" and "antoine_a" not in substance:
        return True
    if "critical_temperature_k" in substance:
        return temperature_c + ZERO_CELSIUS_K >= substance["critical_temperature_k"]
    if substance.is_liquid or stated == "gas":
        return False
    hint = Message('A compressed gas needs only {phase} = "gas".', phase=Key("phase", typed=True))
    raise GeoriskError(joined([substance.lacks(["critical_temperature_k"]), hint]))


def saturation_kpa_of(substance: Substance, temperature_c: float) -> float:
    if absent := [key for key in ANTOINE if key not in substance]:
        raise GeoriskError(substance.lacks(absent))
    if temperature_c + substance["antoine_c"] < substance["antoine_b"] / 100:
        raise GeoriskError(
            Message(
                "{substance} is far below the range of its vapour pressure. Check {key}.",
                substance=_at(substance, temperature_c),
                key=Key("temperature_c"),
            )
        )
    return float(evaporation.saturation_pressure(temperature_c, **substance.pick(*ANTOINE)))
