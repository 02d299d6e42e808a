"""The blocking time of a fire's own room, by the closed formulas."""

from dataclasses import dataclass, replace
from typing import Literal

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, joined
from georisk.method.rooms.fire_loads import FireLoad
from georisk.method.steps import Trace
from georisk.physics import blocking

Spread = Literal["circle", "strip", "pool", "growing_pool", "jet"]

HEAT_LOSS = 0.55
"""Our reading: the manual gives no value."""
COMPLETENESS = 0.95
"""As in the manual's example 3.1."""

_MOST_RATIO = 5
_EXPONENTS = {"circle": 3.0, "strip": 2.0, "pool": 1.0, "growing_pool": 1.5, "jet": 1.0}
_RATE, _SPEED = "burning_rate_kg_m2_s", "flame_speed_m_s"
_OF_THE_LOAD = {"circle": (_RATE, _SPEED), "strip": (_RATE, _SPEED), "jet": ()}
_SIZES = {"circle": None, "strip": "strip_width_m", "jet": "flow_kg_s"}


@dataclass(frozen=True)
class Enclosure:
    """A room, as the formulas see it."""

    area_m2: float
    height_m: float
    temperature_c: float
    free_volume_m3: float | None = None
    platform_m: float = 0.0
    floor_drop_m: float = 0.0
    heat_loss: float = HEAT_LOSS
    completeness: float = COMPLETENESS
    reflectance: float = 0.3
    illuminance_lx: float = 50.0
    visibility_m: float | None = None
    is_warned: bool = False
    warning_type: int | None = None
    humid: bool | None = None
    """None where it is not known."""


@dataclass(frozen=True)
class Growth:
    """How a fire spreads, with the size that this needs."""

    spread: Spread
    pool_area_m2: float | None = None
    strip_width_m: float | None = None
    flow_kg_s: float | None = None
    settling_s: float | None = None
    boiling_point_c: float | None = None
    """It gives a growing pool its settling time, if that is not stated."""


def blocking_time(
    room: Enclosure, load: FireLoad, growth: Growth, trace: Trace, flux_time_s: float | None = None
) -> float:
    """The least of the hazards' times, s. A hazard that never blocks has an infinite time in the steps.

    `flux_time_s` is the time until the heat flux is critical, for which there is no formula.
    """
    rules = trace.edition.rooms
    critical_c = (None if room.humid is False else rules.humid_temperature_c) or rules.critical_temperature_c
    _check_room(room, critical_c)
    if growth.spread == "growing_pool" and growth.settling_s is None and not rules.settles_by_boiling_point:
        trace.note("settling_s", 0.0, "settled_at_once")
        growth = replace(growth, spread="pool")
    gases = {gas: f"{gas}_kg_kg" for gas in rules.toxic_limits_kg_m3}
    needed = ("heat_of_combustion_mj_kg", "smoke_np_m2_kg", "oxygen_kg_kg", *gases.values())
    has = load_properties(load, (*_OF_THE_LOAD.get(growth.spread, (_RATE,)), *needed), trace)
    if load.notes:
        trace.assume("load_errata")
    if trace.edition.doubts("blocking"):
        trace.assume("borrowed_blocking")

    volume_m3 = free_volume(room.area_m2, room.height_m, room.free_volume_m3, trace)
    head_m = trace.number(
        "working_height_m",
        blocking.working_height,
        platform_m=room.platform_m,
        floor_drop_m=room.floor_drop_m,
    )
    if not 0 < head_m < room.height_m:
        raise GeoriskError(
            Message(
                "people breathe at {head:g} m, which is not between the floor and the ceiling at "
                "{ceiling:g} m. Check {height}, {platform} and {drop}.",
                head=head_m,
                ceiling=room.height_m,
                height=Key("height_m"),
                platform=Key("platform_m"),
                drop=Key("floor_drop_m"),
            )
        )
    fire = {
        "height_factor": trace.number(
            "height_factor", blocking.height_factor, working_height_m=head_m, height_m=room.height_m
        ),
        "mass_scale_kg": trace.number(
            "mass_scale_kg",
            blocking.mass_scale,
            free_volume_m3=volume_m3,
            heat_of_combustion_mj_kg=has["heat_of_combustion_mj_kg"],
            heat_loss=room.heat_loss,
            completeness=room.completeness,
            heat_capacity_mj_kg_k=blocking.AIR_HEAT_CAPACITY_MJ_KG_K,
        ),
        "growth": _growth(growth, has, trace),
        "growth_exponent": _EXPONENTS[growth.spread],
    }
    heat = {"temperature_c": room.temperature_c, "critical_temperature_c": critical_c}
    times = {"heat_time_s": trace.number("heat_time_s", blocking.heat_blocking_time, **fire, **heat)}
    fire["free_volume_m3"] = volume_m3
    times["smoke_time_s"] = trace.number(
        "smoke_time_s",
        blocking.smoke_blocking_time,
        **fire,
        smoke_np_m2_kg=has["smoke_np_m2_kg"],
        visibility_m=_visibility(room, trace),
        reflectance=room.reflectance,
        illuminance_lx=room.illuminance_lx,
    )
    times["oxygen_time_s"] = trace.number(
        "oxygen_time_s", blocking.oxygen_blocking_time, **fire, oxygen_kg_kg=has["oxygen_kg_kg"]
    )
    for gas, key in gases.items():
        toxic = {"yield_kg_kg": has[key], "limit_kg_m3": rules.toxic_limits_kg_m3[gas]}
        times[f"{gas}_time_s"] = trace.number(f"{gas}_time_s", blocking.toxic_blocking_time, **fire, **toxic)
    if flux_time_s is not None:
        times["flux_time_s"] = trace.given(
            "flux_time_s", flux_time_s, critical_flux_kw_m2=rules.critical_flux_kw_m2
        )
    return trace.note("blocking_s", min(times.values()), "blocking_time", **times)


def shape_doubts(area_m2: float, height_m: float, width_m: float | None = None) -> tuple[Message, ...]:
    """With no width, the room is taken as square."""
    sides_m = (height_m, width_m or area_m2**0.5, area_m2 / (width_m or area_m2**0.5))
    ratio = max(sides_m) / min(sides_m)
    text = Message(
        "the room's sizes differ {ratio:.3g} times. The formulas for the blocking time are for up to "
        "{most} times, so the time is only an estimate.",
        ratio=ratio,
        most=_MOST_RATIO,
    )
    return (text,) * (ratio > _MOST_RATIO)


def free_volume(area_m2: float, height_m: float, stated_m3: float | None, trace: Trace) -> float:
    if stated_m3 is None:
        return trace.number("free_volume_m3", blocking.free_volume, area_m2=area_m2, height_m=height_m)
    if stated_m3 > area_m2 * height_m * (1 + 1e-9):
        raise GeoriskError(
            Message(
                "{key} is {stated:g}, but a room of {area:g} m² by {height:g} m holds {volume:g} m³.",
                key=Key("free_volume_m3"),
                stated=stated_m3,
                area=area_m2,
                height=height_m,
                volume=area_m2 * height_m,
            )
        )
    return trace.given("free_volume_m3", stated_m3)


def _check_room(room: Enclosure, critical_c: float) -> None:
    if room.height_m > blocking.HIGHEST_ROOM_M:
        raise GeoriskError(
            Message(
                "the room is {height:g} m high, and the formulas for the blocking time hold up to "
                "{highest:g} m. Take the blocking time from a zone or field model.",
                height=room.height_m,
                highest=blocking.HIGHEST_ROOM_M,
            )
        )
    if room.temperature_c >= critical_c:
        raise GeoriskError(
            Message(
                "{key} is {stated:g}, and {critical:g} °C already blocks the ways out.",
                key=Key("temperature_c"),
                stated=room.temperature_c,
                critical=critical_c,
            )
        )
    if 1.05 * room.reflectance * room.illuminance_lx <= 1:
        raise GeoriskError(
            Message(
                "with {light_key} {light:g} and {reflectance_key} {reflectance:g}, formula П5.3 finds the "
                "room too dark to leave before any smoke.",
                light_key=Key("illuminance_lx"),
                light=room.illuminance_lx,
                reflectance_key=Key("reflectance"),
                reflectance=room.reflectance,
            )
        )


def load_properties(load: FireLoad, keys: tuple[str, ...], trace: Trace) -> dict[str, float]:
    if lacking := [key for key in keys if key not in load.properties]:
        raise GeoriskError(_lacks(load, lacking))
    for key in keys:
        found = load.properties[key]
        if found.source:
            trace.given(key, found.value, by="property", source=found.source)
        else:
            trace.given(key, found.value)
    return {key: load.properties[key].value for key in keys}


def _lacks(load: FireLoad, keys: list[str]) -> Message:
    fault = Message(
        "the fire load {load} has no {keys}." if load.names[0] else "the fire load has no {keys}.",
        load=load.names[0],
        keys=joined((Key(key, typed=True) for key in keys), ", "),
    )
    remedy = Message(
        'For a liquid, the spread is "pool". Otherwise give the value, or name a further load that has it.'
        if keys == [_SPEED]
        else "Give the value, or name a further load that has it."
    )
    return joined([fault, *(note for note in load.notes if "left out" in note), remedy])


def _visibility(room: Enclosure, trace: Trace) -> float:
    if room.visibility_m is not None:
        return trace.given("visibility_m", room.visibility_m)
    if room.is_warned and trace.edition.rooms.sees_by_warning(room.area_m2):
        trace.assume("failed_warning")
    limit_m = trace.edition.rooms.visibility_m(room.area_m2, room.warning_type)
    return trace.note("visibility_m", limit_m, "visibility_limit")


def _growth(growth: Growth, has: dict[str, float], trace: Trace) -> float:
    key = _SIZES.get(growth.spread, "pool_area_m2")
    inputs = {name: has[name] for name in (_RATE, _SPEED) if name in has}
    if key:
        if getattr(growth, key) is None:
            raise GeoriskError(
                Message('the spread "{spread}" needs {key}.', spread=growth.spread, key=Key(key, typed=True))
            )
        inputs[key] = getattr(growth, key)
    if growth.spread == "jet":
        return trace.note("growth", inputs["flow_kg_s"], "jet_growth", **inputs)
    if growth.spread == "growing_pool":
        inputs["settling_s"] = _settling_time(growth, trace)
        return trace.number("growth", blocking.growing_pool_growth, **inputs)
    if growth.spread == "pool":
        return trace.number("growth", blocking.steady_pool_growth, **inputs)
    if growth.spread == "strip":
        return trace.number("growth", blocking.strip_growth, **inputs)
    return trace.number("growth", blocking.circle_growth, **inputs)


def _settling_time(growth: Growth, trace: Trace) -> float:
    if growth.settling_s is not None:
        return trace.given("settling_s", growth.settling_s)
    if growth.boiling_point_c is None:
        raise GeoriskError(
            Message(
                'the spread "growing_pool" needs {time}, or {boiling} to find it from.',
                time=Key("settling_s", typed=True),
                boiling=Key("boiling_point_c", typed=True),
            )
        )
    return trace.number("settling_s", blocking.settling_time, boiling_point_c=growth.boiling_point_c)
