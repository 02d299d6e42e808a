"""A spill: its size, and the vapour that it gives off."""

from dataclasses import replace
from typing import Any, cast

from georisk.calculator.case import CalcModel, Case
from georisk.calculator.models.shared import (
    LECTURE,
    METHOD,
    POOL_SIZE,
    TEMPERATURE,
    THE_METHOD,
    mass,
    pool_area_m2,
    pool_diameter_m,
    refuse_above_critical,
    warn_below_flash_point,
)
from georisk.calculator.options import Option, choice
from georisk.calculator.substance import substance_options
from georisk.errors import GeoriskError
from georisk.messages import Message
from georisk.method import phases
from georisk.method.substances import ANTOINE
from georisk.physics import boiling, evaporation, outflow, pool_fire, spills
from georisk.physics.constants import HOUR_S
from georisk.scenarios.source_terms import clouds

VOLUME = Option("volume_m3", Message("Volume of the liquid"), high=1e7)
_GROUND = choice(
    "ground", Message("The ground that it spreads over"), "rough", "graded", "paved", default="graded"
)
SOLUTION = Option(
    "solution", Message("It is a solution with up to 70 % of solvent, which spreads less"), "switch"
)
TIME = Option("time_s", Message("Time of evaporation"), high=HOUR_S, default=HOUR_S)
_HEATING = (
    Option(
        "ground_conductivity_w_m_k",
        Message("Conductivity of the ground, by default concrete's"),
        high=500,
        default=1.3,
    ),
    Option(
        "ground_heat_capacity_j_kg_k", Message("Heat capacity of the ground"), low=100, high=5000, default=840
    ),
    Option("ground_density_kg_m3", Message("Density of the ground"), low=10, high=10_000, default=2000),
    Option("pool_air_speed_m_s", Message("Speed of the air over a boiling pool"), low=0, high=60, default=0),
)
# By whether it is indoors, and whether it is a solution.
_AREA_M2_L = {(False, False): 0.15, (False, True): 0.10, (True, False): 1.0, (True, True): 0.5}


class _Settings:
    """The options, read as a site's settings are."""

    def __init__(self, case: Case) -> None:
        self._case = case

    def __getattr__(self, name: str) -> Any:
        return self._case[name]


def spilled_m3(case: Case, liquid_kg: float) -> float:
    liquid = {"liquid_kg": liquid_kg, **case.fluid.pick("liquid_density_kg_m3")}
    volume_m3 = liquid_kg / liquid["liquid_density_kg_m3"]
    return case.trace.given("volume_m3", volume_m3, by="spilled_volume", **liquid)


def _on_the_ground(case: Case, name: str, volume_m3: float) -> float:
    spread_per_m = case.edition.spread_per_m[case["ground"]]
    return case.trace.number(name, outflow.spill_area, volume_m3=volume_m3, spread_per_m=spread_per_m)


def by_the_litre(case: Case, name: str, volume_m3: float, indoors: bool) -> float:
    place = {"indoors": indoors, "solution": bool(case.get("solution"))}
    area_m2_l = case.trace.note(
        "area_m2_l", _AREA_M2_L[indoors, place["solution"]], "area_per_litre", **place
    )
    return case.trace.number(name, spills.litre_spill_area, volume_m3=volume_m3, area_m2_l=area_m2_l)


def held_by_walls(case: Case, free_m2: float, name: str) -> float:
    walls = {"free_area_m2": free_m2, name: case[name]}
    return float(case.trace.given("area_m2", min(walls.values()), by="held_by_walls", **walls))


def _spill(case: Case) -> None:
    is_by_volume = case.one_of("volume_m3", "mass_kg") == "volume_m3"
    volume_m3 = case.stated("volume_m3") if is_by_volume else spilled_m3(case, case["mass_kg"])
    name = "free_area_m2" if "bund_area_m2" in case.given else "area_m2"
    if case["rule"] == "method":
        area_m2 = _on_the_ground(case, name, volume_m3)
    elif case["rule"] == "lecture":
        area_m2 = by_the_litre(case, name, volume_m3, bool(case.get("indoors")))
    else:
        area_m2 = case.trace.number(
            name, spills.layer_spill_area, volume_m3=volume_m3, **case.pick("layer_m")
        )
    if "bund_area_m2" in case.given:
        area_m2 = held_by_walls(case, area_m2, "bund_area_m2")
    case.trace.number("pool_depth_m", spills.spill_depth, volume_m3=volume_m3, area_m2=area_m2)
    case.trace.number("pool_diameter_m", pool_fire.pool_diameter, area_m2=area_m2)


def _evaporation(case: Case) -> None:
    fuel, trace, temperature_c = case.fluid, case.trace, case["temperature_c"]
    if not fuel.is_liquid or phases.boils(fuel, temperature_c):
        _flash_and_boil(case, temperature_c)
        return
    warn_below_flash_point(case, temperature_c)
    if liquid_kg := case.get("mass_kg"):
        cloud_kg = clouds.evaporate(fuel, _area_m2(case, liquid_kg), liquid_kg, temperature_c, trace).mass_kg
    elif "area_m2" in case.given:
        rate_kg_m2_s = clouds.evaporation_rate(
            fuel, phases.vapour_pressure(fuel, temperature_c, trace), trace
        )
        time_s = trace.note("evaporation_s", HOUR_S, "longest_evaporation")
        surface = {"area_m2": case.stated("area_m2"), "rate_kg_m2_s": rate_kg_m2_s, "time_s": time_s}
        cloud_kg = trace.number("vapour_kg", evaporation.evaporated_mass, **surface)
        case.notes.append(Message("With no --mass-kg, the pool is taken to last the whole hour."))
    else:
        raise GeoriskError(Message("--mass-kg and --area-m2 are both missing. Give either or both."))
    trace.given("cloud_kg", cloud_kg, by="only_vapour", vapour_kg=cloud_kg)


def _area_m2(case: Case, liquid_kg: float) -> float:
    if "area_m2" in case.given:
        return case.stated("area_m2")
    return _on_the_ground(case, "area_m2", spilled_m3(case, liquid_kg))


def _flash_and_boil(case: Case, temperature_c: float) -> None:
    fuel, trace, released_kg = case.fuel, case.trace, case["mass_kg"]
    refuse_above_critical(case, temperature_c)
    case.warnings += case.edition.doubts("flashing")
    share = clouds.flashed_share(fuel, temperature_c, trace)
    if share >= boiling.ALL_CLOUD_FROM:
        trace.note("cloud_kg", released_kg, "all_cloud", flashed_share=share)
        return
    liquid_kg = (1 - share) * released_kg
    trace.note("pool_kg", liquid_kg, "flashed_share", flashed_share=share, liquid_kg=released_kg)
    is_as_the_air = TEMPERATURE.allows(temperature_c)
    ground_c = (
        case.or_else("air_temperature_c", temperature_c) if is_as_the_air else case["air_temperature_c"]
    )
    # It refuses a pool that is far colder than its vapour pressure is known for.
    phases.saturation_kpa_of(fuel, min(max(temperature_c, ground_c), fuel["boiling_point_c"]))
    settings = cast(clouds.Ground, _Settings(case))
    area_m2 = _area_m2(case, liquid_kg)
    vapour = clouds.vapour_after_flashing(fuel, area_m2, liquid_kg, temperature_c, ground_c, settings, trace)
    parts = {"flashed_kg": released_kg - liquid_kg, "vapour_kg": vapour.mass_kg}
    trace.note("cloud_kg", sum(parts.values()), "all_cloud", **parts)


def _boil_off(case: Case) -> None:
    fuel, trace, time_s = case.fluid, case.trace, case["time_s"]
    boiling_point = {"temperature_c": case["temperature_c"], **fuel.pick("boiling_point_c")}
    if (warmer_by_k := case["temperature_c"] - fuel["boiling_point_c"]) <= 0:
        raise GeoriskError(
            Message(
                '"{substance}" boils at {boiling_point_c:g} °C, so not on ground at {temperature_c:g} °C. '
                "Use `georisk calc evaporation`.",
                substance=fuel.id,
                boiling_point_c=fuel["boiling_point_c"],
                temperature_c=case["temperature_c"],
            )
        )
    area_m2 = pool_area_m2(case)
    trace.given("warmer_by_k", warmer_by_k, by="superheat", **boiling_point)
    heating = {"time_s": time_s, "warmer_by_k": warmer_by_k, **fuel.pick("latent_heat_kj_kg")}
    ground = case.pick(*(option.name for option in _HEATING[:3]))
    parts = {"by_ground_kg_m2": trace.number("by_ground_kg_m2", spills.boiled_by_ground, **heating, **ground)}
    if speed_m_s := case["pool_air_speed_m_s"]:
        air = {"air_speed_m_s": speed_m_s, "diameter_m": pool_diameter_m(case, area_m2), **clouds.AIR}
        parts["by_wind_kg_m2"] = trace.number("by_wind_kg_m2", spills.boiled_by_wind, **heating, **air)
    boiled_kg_m2 = trace.note("boiled_off_kg_m2", sum(parts.values()), "boiled_in_all", **parts)
    limit = {"liquid_kg": case["mass_kg"]} if "mass_kg" in case.given else {}
    vapour_kg = min([boiled_kg_m2 * area_m2, *limit.values()])
    trace.note(
        "vapour_kg", vapour_kg, "boiled_in_all", boiled_off_kg_m2=boiled_kg_m2, area_m2=area_m2, **limit
    )


SPILL = CalcModel(
    "spill",
    Message("Area and depth of a spill"),
    Message("The method, the lecture on explosions or the teaching guide, as --rule says"),
    Message(
        "The method spreads a cubic metre over 5, 20 or 150 m². The lecture gives a litre 0.15 m² outdoors "
        "and 1 m² indoors. The guide takes an even layer."
    ),
    _spill,
    (
        VOLUME,
        mass(Message("Its mass, in place of the volume")),
        choice(
            "rule",
            Message("Whose rule for the area is taken"),
            "method",
            "lecture",
            "guide",
            default="method",
        ),
        replace(_GROUND, help=Message("For the method, what it spreads over")),
        Option("indoors", Message("For the lecture, it lies on a floor"), "switch"),
        replace(SOLUTION, help=Message("For the lecture, it is a solution with up to 70 % of solvent")),
        Option("layer_m", Message("For the guide, the depth of the layer"), high=10, default=0.05),
        Option("bund_area_m2", Message("Area of a bund or tray that holds it"), high=1e7),
        *substance_options("liquid_density_kg_m3"),
    ),
    ("volume_m3", "area_m2", "pool_depth_m", "pool_diameter_m"),
    "--volume-m3 6 --rule lecture",
)

EVAPORATION = CalcModel(
    "evaporation",
    Message("Cloud from a spill outdoors: evaporation, flashing and boiling"),
    THE_METHOD,
    Message(
        "A pool counts until it is dry, and for an hour at most. A liquid above its boiling point flashes "
        "first."
    ),
    _evaporation,
    (
        METHOD,
        replace(
            TEMPERATURE, help=Message("Temperature of the liquid as it is released"), low=-260, high=600
        ).required(),
        mass(Message("Mass of the liquid released")),
        Option("area_m2", Message("Area of the pool"), absent=Message("it spreads freely"), high=1e7),
        _GROUND,
        replace(
            TEMPERATURE,
            name="air_temperature_c",
            help=Message("Temperature of the air and the ground, for a liquid that boils"),
            absent=Message("the liquid's"),
            default=None,
        ),
        *_HEATING,
        *substance_options(
            *("molar_mass_kg_kmol", *ANTOINE, "liquid_density_kg_m3", "boiling_point_c"),
            *("heat_capacity_kj_kg_k", "latent_heat_kj_kg"),
        ),
    ),
    (
        "saturation_pressure_kpa",
        "flashed_share",
        "area_m2",
        "evaporation_rate_kg_m2_s",
        "evaporation_s",
        "vapour_kg",
        "cloud_kg",
    ),
    "--substance gasoline-ai93-winter --area-m2 7000 --temperature-c 37",
)

BOIL_OFF = CalcModel(
    "boil-off",
    Message("Liquefied gas that boils off a pool, by the lecture"),
    LECTURE,
    Message("It leaves out what flashes at once. Sites use `evaporation`."),
    _boil_off,
    (
        *POOL_SIZE,
        replace(TEMPERATURE, help=Message("Temperature of the ground and the air")).required(),
        TIME,
        mass(Message("Mass of the pool, which is the most that can boil off")),
        *_HEATING,
        *substance_options("boiling_point_c", "latent_heat_kj_kg"),
    ),
    ("boiled_off_kg_m2", "vapour_kg"),
    "--substance propane --area-m2 100 --temperature-c 20 --time-s 600",
)
