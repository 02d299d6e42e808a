"""The flammable zone around a source in a room."""

import math
from dataclasses import replace

from georisk.calculator.case import CalcModel, Case
from georisk.calculator.models.rooms import FLOW, FREE_VOLUME, ROOM_TEMPERATURE, mean_percent
from georisk.calculator.models.shared import AIR_CHANGES, AIR_SPEED, LECTURE, mass
from georisk.calculator.options import Option
from georisk.calculator.substance import substance_options
from georisk.errors import GeoriskError
from georisk.messages import Message
from georisk.method import phases
from georisk.method.rooms.blocking import free_volume
from georisk.method.substances import ANTOINE
from georisk.physics import flammable_zone, room_explosion, room_gas, room_zone
from georisk.physics.constants import HOUR_S

_SIDES = {
    "length": Message("The room's length"),
    "width": Message("The room's width"),
    "height": Message("The room's height"),
}


def _room_zone(case: Case) -> None:
    fuel, trace = case.fluid, case.trace
    length_m, width_m, height_m = (case[f"{side}_m"] for side in _SIDES)
    volume_m3 = free_volume(length_m * width_m, height_m, case.get("free_volume_m3"), trace)
    case.or_else("free_volume_m3", volume_m3)
    room = {"density_kg_m3": case.vapour_density(case["temperature_c"]), "free_volume_m3": volume_m3}
    rows = room_zone.VAPOUR if fuel.is_liquid else room_zone.GAS
    spreading = rows["moving" if case["air_speed_m_s"] else "still"]
    slenderness = max(length_m / width_m, width_m / length_m)
    holds = slenderness <= room_zone.LONGEST_ROOM
    if not holds:
        case.warnings.append(
            Message(
                "the room is {slenderness:.3g} times as long as it is wide, and the formulas hold up to 5.",
                slenderness=slenderness,
            )
        )
    if "ignition_distance_m" in case.given:
        _time_to_source(case, room, spreading)
        if not case.given.keys() & {"mass_kg", "time_s"}:
            return

    mass_kg = _mass_kg(case)
    percent = mean_percent(case, mass_kg, **room)
    if percent >= room_zone.RICHEST_MEAN * fuel["lfl_percent"]:
        holds = False
        case.warnings.append(
            Message(
                "the mean concentration is {percent:.3g} %, and the formulas hold under half the lower "
                "flammable limit, {half_percent:g} %.",
                percent=percent,
                half_percent=fuel["lfl_percent"] / 2,
            )
        )
    peak, extent = _extent(case, mass_kg, percent, room, spreading)
    zone = {f"zone_{side}_m": _size_m(case, side, spreading, extent) for side in _SIDES}
    if 0 < min(zone.values()) < flammable_zone.LEAST_ZONE_M:
        case.notes.append(
            Message(
                "The lecture counts no zone as smaller than 0.3 m. These sizes are the formulas' own, as the "
                "participation needs them."
            )
        )
    is_open = zone["zone_length_m"] <= length_m / 2
    case.notes.append(Message("The sizes are from the source."))
    if not is_open:
        case.notes.append(Message("From a source in the middle of the room, the zone reaches the walls."))
    if not holds:
        case.notes.append(
            Message(
                "No participation is given beyond the formulas' range. Take the default of "
                "`room-overpressure`."
            )
        )
        return
    cloud = {"mass_kg": mass_kg, "density_kg_m3": room["density_kg_m3"], **peak}
    if is_open:
        trace.number("participation", room_zone.open_zone_participation, **cloud, **zone)
    else:
        floor = {"floor_m2": length_m * width_m, "zone_height_m": zone["zone_height_m"]}
        trace.number("participation", room_zone.walled_zone_participation, **cloud, **floor)


def _size_m(case: Case, side: str, spreading: room_zone.Spreading, extent: float) -> float:
    inputs = {
        "zone_factor": spreading.upward if side == "height" else spreading.sideways,
        "room_side_m": case[f"{side}_m"],
        "extent": extent,
    }
    rule = "vapour_room_zone_size" if case.fuel.is_liquid and side != "height" else "room_zone_size"
    return case.trace.note(f"zone_{side}_m", room_zone.room_zone_size(**inputs), rule, **inputs)


def _mass_kg(case: Case) -> float:
    if case.one_of("mass_kg", "flow_kg_s") == "mass_kg":
        mass_kg = float(case["mass_kg"])
    else:
        leak = {"flow_kg_s": case["flow_kg_s"], "time_s": _time_s(case)}
        mass_kg = case.trace.given("released_kg", math.prod(leak.values()), by="steady_release", **leak)
    if not (changes := case.get("air_changes_per_h")):
        return mass_kg
    fan = {"air_changes_per_h": changes, "release_s": _time_s(case)}
    return case.trace.number("room_mass_kg", room_explosion.ventilated_mass, mass_kg=mass_kg, **fan)


def _time_s(case: Case) -> float:
    return float(case.or_else("time_s", HOUR_S) if case.fuel.is_liquid else case["time_s"])


def _extent(
    case: Case, mass_kg: float, percent: float, room: dict[str, float], spreading: room_zone.Spreading
) -> tuple[dict[str, float], float]:
    """The concentrations that the zone rests on, and the root that scales it."""
    trace, air = case.trace, case.pick("air_speed_m_s")
    limit = {**case.fuel.pick("lfl_percent"), "deviation": spreading.deviation}
    if not case.fuel.is_liquid:
        peak_percent = trace.number(
            "peak_percent", room_zone.gas_peak_percent, mass_kg=mass_kg, **room, **air
        )
        if peak_percent > 100:
            case.warnings.append(
                Message(
                    "the concentration at the source comes out above 100 %, so the formulas are beyond their "
                    "range."
                )
            )
        peak = {"peak_percent": peak_percent, **limit}
        return peak, trace.number("extent", room_zone.gas_extent, **peak)
    fuel = case.liquid(case["temperature_c"], Message("Give --kind gas to take its vapour as a gas."))
    saturation_kpa = phases.vapour_pressure(fuel, case["temperature_c"], trace)
    saturated = trace.number(
        "saturated_percent", flammable_zone.saturated_percent, saturation_pressure_kpa=saturation_kpa
    )
    if percent > saturated:
        raise GeoriskError(
            Message(
                "that much vapour makes {percent:.3g} % of the air, which holds {saturated:.3g} % at most "
                "at {temperature_c:g} °C. Give the mass of the vapour, which `room-evaporation` finds.",
                percent=percent,
                saturated=saturated,
                temperature_c=case["temperature_c"],
            )
        )
    shares = {"mean_percent": percent, "saturated_percent": saturated}
    peak = {
        "peak_percent": trace.number("peak_percent", room_zone.vapour_peak_percent, **shares, **air),
        **limit,
    }
    return peak, trace.number("extent", room_zone.vapour_extent, **peak, time_s=_time_s(case))


def _time_to_source(case: Case, room: dict[str, float], spreading: room_zone.Spreading) -> None:
    """Along the longer side, where the zone grows fastest."""
    sides_m = case["length_m"], case["width_m"]
    if case.fuel.is_liquid:
        raise GeoriskError(
            Message("--ignition-distance-m is for a leak of gas. The lecture has no such time for a vapour.")
        )
    if case["ignition_distance_m"] > math.hypot(*sides_m):
        raise GeoriskError(
            Message(
                "--ignition-distance-m is longer than the room's diagonal, {diagonal_m:.3g} m.",
                diagonal_m=math.hypot(*sides_m),
            )
        )
    time_s = case.trace.number(
        "time_to_source_s",
        room_zone.time_to_source,
        **case.pick("ignition_distance_m", "flow_kg_s", "air_speed_m_s"),
        room_side_m=max(sides_m),
        **room,
        **case.fuel.pick("lfl_percent"),
        zone_factor=spreading.sideways,
        deviation=spreading.deviation,
    )
    percent = room_gas.mean_percent(case["flow_kg_s"] * time_s, **room)
    if percent >= room_zone.RICHEST_MEAN * case.fuel["lfl_percent"]:
        case.warnings.append(
            Message(
                "by the time the zone reaches the source of ignition, the mean concentration is beyond the "
                "formulas' range."
            )
        )
    case.notes.append(
        Message(
            "The time to the source of ignition is along the room's longer side, with no gas carried out."
        )
    )


ROOM_ZONE = CalcModel(
    "room-zone",
    Message("Flammable zone in a room, and the share of the fuel that can explode"),
    LECTURE,
    Message(
        "It holds for a room up to five times as long as it is wide, and a mean concentration under half the "
        "lower flammable limit."
    ),
    _room_zone,
    (
        *(Option(f"{side}_m", help, low=0.5, high=1000).required() for side, help in _SIDES.items()),
        replace(
            FREE_VOLUME, help=Message("Volume of the room less its equipment"), absent=Message("80 % of it")
        ),
        mass(Message("Mass of the gas or vapour that enters the air"), 1e7),
        replace(FLOW, help=Message("Its flow, in place of the mass")),
        Option(
            "time_s",
            Message("How long the gas or vapour enters"),
            absent=Message("3600 for a vapour"),
            high=HOUR_S,
        ),
        ROOM_TEMPERATURE,
        AIR_SPEED,
        AIR_CHANGES,
        Option(
            "ignition_distance_m",
            Message("From a leak of gas to a source of ignition, to give the time until the zone is there"),
            high=1500,
        ),
        *substance_options("molar_mass_kg_kmol", "lfl_percent", *ANTOINE, kinds=("gas", "liquid")),
    ),
    (
        "mean_percent",
        "peak_percent",
        "zone_length_m",
        "zone_width_m",
        "zone_height_m",
        "participation",
        "time_to_source_s",
    ),
    "--substance methane --length-m 12 --width-m 6 --height-m 4 --mass-kg 0.2",
)
