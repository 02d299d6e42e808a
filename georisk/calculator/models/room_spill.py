"""A spill on a floor, and its vapour."""

from dataclasses import replace

from georisk.calculator.case import CalcModel, Case
from georisk.calculator.models.pools import SOLUTION, TIME, VOLUME, by_the_litre, held_by_walls, spilled_m3
from georisk.calculator.models.shared import AIR_CHANGES, AIR_SPEED, LECTURE, TEMPERATURE, mass
from georisk.calculator.options import Option
from georisk.calculator.substance import substance_options
from georisk.messages import Message
from georisk.method import phases, screening
from georisk.method.substances import ANTOINE
from georisk.physics import evaporation, outflow, room_explosion


def _room_evaporation(case: Case) -> None:
    trace, air = case.trace, case.pick("air_speed_m_s", "temperature_c")
    fuel = case.liquid(air["temperature_c"], Message("Use `georisk calc boil-off` or `room-gas`."))
    if case.one_of("volume_m3", "mass_kg") == "mass_kg":
        liquid_kg = case["mass_kg"]
    else:
        liquid = {"volume_m3": case["volume_m3"], "density_kg_m3": fuel["liquid_density_kg_m3"]}
        liquid_kg = trace.number("liquid_kg", outflow.tank_release, **liquid)
    if case.at_most_one("area_m2", "floor_m2") == "area_m2":
        area_m2 = case.stated("area_m2")
    else:
        volume_m3 = case.get("volume_m3") or spilled_m3(case, liquid_kg)
        has_walls = "floor_m2" in case.given
        area_m2 = by_the_litre(case, "free_area_m2" if has_walls else "area_m2", volume_m3, indoors=True)
        area_m2 = held_by_walls(case, area_m2, "floor_m2") if has_walls else area_m2
    saturation_kpa = phases.vapour_pressure(fuel, air["temperature_c"], trace)
    factor = trace.note(
        "evaporation_factor", screening.evaporation_factor(**air), "evaporation_factor", **air
    )
    vapour = {**fuel.pick("molar_mass_kg_kmol"), "saturation_pressure_kpa": saturation_kpa}
    rate_kg_m2_s = factor * float(evaporation.evaporation_rate(**vapour))
    trace.note(
        "evaporation_rate_kg_m2_s", rate_kg_m2_s, "room_evaporation_rate", evaporation_factor=factor, **vapour
    )
    surface = {"area_m2": area_m2, "rate_kg_m2_s": rate_kg_m2_s}
    time_s = min(liquid_kg / (area_m2 * rate_kg_m2_s), case["time_s"])
    trace.given(
        "evaporation_s", time_s, by="until_dry", liquid_kg=liquid_kg, **surface, longest_s=case["time_s"]
    )
    vapour_kg = trace.number("vapour_kg", evaporation.evaporated_mass, **surface, time_s=time_s)
    if changes := case.get("air_changes_per_h"):
        fan = {"air_changes_per_h": changes, "release_s": time_s}
        trace.number("room_mass_kg", room_explosion.ventilated_mass, mass_kg=vapour_kg, **fan)


ROOM_EVAPORATION = CalcModel(
    "room-evaporation",
    Message("Vapour from a spill on a floor"),
    LECTURE,
    Message("A litre covers 1 m², and moving air makes it evaporate up to ten times as fast."),
    _room_evaporation,
    (
        VOLUME,
        mass(Message("Its mass, in place of the volume")),
        replace(TEMPERATURE, help=Message("Temperature of the room and the liquid")).required(),
        SOLUTION,
        Option("floor_m2", Message("Area of the floor, which is the most that the pool can cover"), high=1e6),
        Option("area_m2", Message("Area of the pool, if it is known"), high=1e6),
        AIR_SPEED,
        replace(TIME, help=Message("The longest time of evaporation")),
        AIR_CHANGES,
        *substance_options("molar_mass_kg_kmol", *ANTOINE, "liquid_density_kg_m3"),
    ),
    (
        "area_m2",
        "evaporation_factor",
        "evaporation_rate_kg_m2_s",
        "evaporation_s",
        "vapour_kg",
        "room_mass_kg",
    ),
    "--substance acetone --volume-m3 0.08 --floor-m2 72 --temperature-c 32",
)
