"""The profiles of a fireball, alone or with the wave of its bursting vessel."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Protocol

from georisk.consequences.profile import DOSE, HEAT_FLUX, OVERPRESSURE, Profile
from georisk.errors import GeoriskError
from georisk.messages import Key, Message
from georisk.method import phases
from georisk.method.edition import Edition
from georisk.method.steps import Trace
from georisk.method.substances import ANTOINE, Substance
from georisk.method.vulnerability import Blast, Heat
from georisk.physics import boiling, fireball, pool_fire, probits, vessel_burst
from georisk.physics.constants import ATMOSPHERE_KPA, ZERO_CELSIUS_K, Floats

_RELIEF_OVER_WORKING = 1.25


class Relief(Protocol):
    """What the user says of when a vessel bursts."""

    @property
    def relief_gauge_kpa(self) -> float | None: ...
    @property
    def relief_abs_kpa(self) -> float | None: ...
    @property
    def burst_temperature_c(self) -> float | None: ...


@dataclass(frozen=True, eq=False)
class Fireball(Profile):
    """Distances are from the ground under its centre."""

    ZONES = (DOSE,)
    FACTORS = ("heat",)

    diameter_m: float
    height_m: float
    emissive_power_kw_m2: float
    exposure_s: float

    def work_out(self, distance_m: Floats, trace: Trace) -> Floats:
        return self.killed_by(self.heat(distance_m, trace), trace)

    def heat(self, distance_m: Floats, trace: Trace) -> Heat:
        ball = {"distance_m": distance_m, "diameter_m": self.diameter_m, "height_m": self.height_m}
        flux_kw_m2 = trace.apply(
            HEAT_FLUX,
            pool_fire.heat_flux,
            emissive_power_kw_m2=self.emissive_power_kw_m2,
            view_factor=trace.apply("view_factor", self.edition.fireball_view_factor, **ball),
            transmissivity=trace.apply("transmissivity", fireball.fireball_transmissivity, **ball),
        )
        trace.apply(DOSE, fireball.dose, heat_flux_kw_m2=flux_kw_m2, exposure_s=self.exposure_s)
        return Heat(flux_kw_m2, self.exposure_s)


@dataclass(frozen=True, eq=False)
class Bleve(Profile):
    ZONES = (DOSE, OVERPRESSURE)
    FACTORS = ("heat", "blast")

    ball: Fireball
    reduced_mass_kg: float

    def work_out(self, distance_m: Floats, trace: Trace) -> Floats:
        by_heat = self.killed_by(self.ball.heat(distance_m, trace), trace, is_one_of_several=True)
        wave = {"distance_m": distance_m, "reduced_mass_kg": self.reduced_mass_kg}
        blast = Blast(
            trace.apply(OVERPRESSURE, vessel_burst.burst_overpressure, **wave),
            trace.apply("impulse_pa_s", vessel_burst.burst_impulse, **wave),
        )
        by_blast = self.killed_by(blast, trace, is_one_of_several=True)
        return trace.apply("lethality", probits.either_kills, by_heat=by_heat, by_blast=by_blast)


@lru_cache(maxsize=4096)
def fireball_profile(edition: Edition, flame: str | None, mass_kg: float) -> Fireball:
    trace = Trace(edition)
    diameter_m = trace.number("fireball_diameter_m", edition.fireball_diameter, mass_kg=mass_kg)
    height_m = trace.number("fireball_height_m", edition.fireball_height, diameter_m=diameter_m)
    powers_kw_m2 = edition.fireball_powers_kw_m2
    power_kw_m2 = trace.note(
        "emissive_power_kw_m2", powers_kw_m2.get(flame, powers_kw_m2[None]), edition.fireball_power_rule
    )
    exposure_s = trace.number("exposure_s", fireball.fireball_time, mass_kg=mass_kg)
    return Fireball(edition, trace.steps, diameter_m, height_m, power_kw_m2, exposure_s)


@lru_cache(maxsize=4096)
def bleve_profile(
    edition: Edition, substance: Substance, mass_kg: float, ball_kg: float, temperature_c: float
) -> Profile:
    """The wave comes from all the liquid, of which `ball_kg` burns in the ball."""
    ball = fireball_profile(edition, substance.flame, ball_kg)
    trace = Trace(edition, ball.steps)
    reduced_kg = trace.number(
        "reduced_mass_kg",
        vessel_burst.reduced_mass,
        mass_kg=mass_kg,
        temperature_c=temperature_c,
        boiling_point_c=phases.boiling_point_c(substance),
    )
    if reduced_kg:
        return Bleve(edition, trace.steps, ball, reduced_kg)
    trace.assume("no_wave")
    return replace(ball, steps=trace.steps)


def burst_temperature_c(
    keys: Relief,
    substance: Substance,
    working_kpa: float | None,
    air_c: float,
    trace: Trace,
    warnings: list[Message],
) -> float:
    """The liquid boils at the relief pressure. With no working pressure, that is its vapour's own."""
    name = "burst_temperature_c"
    if keys.burst_temperature_c is not None:
        return trace.given(name, keys.burst_temperature_c)
    antoine = substance.pick(*ANTOINE)
    critical_k = substance.properties.get("critical_temperature_k")
    highest_c = critical_k.value - ZERO_CELSIUS_K if critical_k else float("inf")
    relief_kpa = keys.relief_gauge_kpa + ATMOSPHERE_KPA if keys.relief_gauge_kpa else keys.relief_abs_kpa
    if relief_kpa is None:
        if working_kpa is None and air_c >= highest_c:
            raise GeoriskError(
                Message(
                    '"{substance}" has no liquid at the design temperature, so its vessel\'s pressure is '
                    "unknown. Give {relief} or {temperature}.",
                    substance=substance.id,
                    relief=Key("relief_gauge_kpa", typed=True),
                    temperature=Key("burst_temperature_c", typed=True),
                )
            )
        working_kpa = working_kpa or phases.vapour_pressure(substance, air_c, trace)
        relief_kpa = trace.given(
            "relief_abs_kpa", _RELIEF_OVER_WORKING * working_kpa, by="reading", working_abs_kpa=working_kpa
        )
        trace.assume("relief_pressure")
    if relief_kpa < 10 ** antoine["antoine_a"]:
        temperature_c = trace.number(
            name, boiling.saturation_temperature, pressure_abs_kpa=relief_kpa, **antoine
        )
        if temperature_c <= highest_c:
            warnings += phases.extrapolation(substance, temperature_c)
            return temperature_c
    if critical_k is None:
        raise GeoriskError(
            Message(
                '"{substance}" does not boil at {pressure:.0f} kPa. Give {key}.',
                substance=substance.id,
                pressure=relief_kpa,
                key=Key("burst_temperature_c", typed=True),
            )
        )
    warnings.append(
        Message(
            '"{substance}" does not boil at the relief pressure of {pressure:.0f} kPa absolute, so its '
            "vessel bursts at its critical temperature, {temperature:.0f} °C.",
            substance=substance.id,
            pressure=relief_kpa,
            temperature=highest_c,
        )
    )
    return trace.given(name, highest_c, by="critical_point")
