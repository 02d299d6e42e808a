"""What the site's keys and scenarios are called in results.

The catalogue has the name of every key of the site's models, and of every property of a substance.
"""

from georisk.language import Language, N
from georisk.risk.buildings.room_fires import RoomFire
from georisk.scenarios.scenario import Scenario

# By the end of a key; the longer endings come first.
_UNITS = {
    "_mg_min_l": N("mg·min/l"),
    "_np_m2_kg": N("Np·m²/kg"),
    "_kg_m2_s": N("kg/(m²·s)"),
    "_kj_kg_k": N("kJ/(kg·K)"),
    "_j_kg_k": N("J/(kg·K)"),
    "_per_m_year": N("1/(m·year)"),
    "_per_year": N("1/year"),
    "_per_ha": N("1/ha"),
    "_kg_kmol": N("kg/kmol"),
    "_percent": N("%"),
    "_kg_m3": N("kg/m³"),
    "_g_m3": N("g/m³"),
    "_mj_kg": N("MJ/kg"),
    "_kg_kg": N("kg/kg"),
    "_per_h": N("1/h"),
    "_lx": N("lx"),
    "_kj_kg": N("kJ/kg"),
    "_kw_m2": N("kW/m²"),
    "_kj_m2": N("kJ/m²"),
    "_w_m_k": N("W/(m·K)"),
    "_pa_s": N("Pa·s"),
    "_kg_s": N("kg/s"),
    "_m_s": N("m/s"),
    "_kpa": N("kPa"),
    "_deg": N("°"),
    "_min": N("min"),
    "_kg": N("kg"),
    "_km": N("km"),
    "_mm": N("mm"),
    "_m3": N("m³"),
    "_m2": N("m²"),
    "_m": N("m"),
    "_s": N("s"),
    "_c": N("°C"),
    "_k": N("K"),
}
_NAMES = {
    "antoine_a": N("Antoine constant A"),
    "antoine_b": N("Antoine constant B"),
    "antoine_c": N("Antoine constant C"),
    "antoine_min_c": N("Antoine constants hold from"),
    "antoine_max_c": N("Antoine constants hold up to"),
    "antoine_checked_max_c": N("Antoine constants were checked up to"),
    "autoignition_c": N("Autoignition temperature"),
    "lfl_percent": N("Lower flammable limit"),
    "lfl_g_m3": N("Lower flammable limit"),
    "pressure_gauge_kpa": N("Gauge pressure"),
    "pressure_abs_kpa": N("Absolute pressure"),
    "relief_gauge_kpa": N("Relief pressure, gauge"),
    "relief_abs_kpa": N("Relief pressure, absolute"),
    "isolation_s": N("Time until the flow is shut off"),
    "deluge": N("Chance that the deluge works"),
    "wall_mm": N("Thickness of the wall"),
    "people_per_ha": N("Density of people"),
    "id": N("Name"),
    "beta": N("Energy of the fuel over that of a typical hydrocarbon"),
    "gamma": N("Ratio of the heat capacities"),
    "cloud_share": N("Chance that the weather lets a cloud form"),
    "calm": N("Share of the year with no wind"),
    "max_gap_km": N("Largest gap between items"),
    "north_deg": N("Direction of north"),
    "overtopping": N("Share that goes over the wall"),
    "participation": N("Share of the fuel that takes part"),
    "jet_towards": N("Direction of a jet"),
    "start_s": N("Time until people set off"),
    "walking_s": N("Time to walk out"),
    "blocking_s": N("Time until the ways out are blocked"),
    "others_blocking_s": N("Blocking times of other rooms"),
    "warning_s": N("Time until the warning sounds"),
    "suppression_s": N("Time until suppression acts"),
    "respirators_s": N("Time to put on respirators"),
    "preparation_s": N("Time for duties before setting off"),
    "settling_s": N("Time until the pool burns steadily"),
    "flux_time_s": N("Time until the heat flux is critical"),
    "release_s": N("Duration of the release"),
    "ignition_s": N("Time until ignition"),
    "warning": N("Warning system"),
    "detection": N("Fire alarm system"),
    "suppression": N("Automatic suppression"),
    "suppression_inspected": N("Suppression is inspected"),
    "suppression_by_detection": N("The alarm starts suppression"),
    "person_m2": N("Floor that one person covers"),
    "platform_m": N("Height of the highest platform"),
    "normal_escape": N("Escape by the normal distribution"),
    "holds_drills": N("Only drilled staff"),
    "drilled": N("Laid by directional drilling"),
    "reaches": N("Rooms that it wrecks"),
    "to": N("Leads to"),
    "co2_kg_kg": N("Yield of CO2"),
    "co_kg_kg": N("Yield of CO"),
    "hcl_kg_kg": N("Yield of HCl"),
    "oxygen_kg_kg": N("Oxygen used"),
    "smoke_np_m2_kg": N("Smoke made"),
    "load": N("Fire load"),
    "workers": N("Limit for workers"),
    "residents": N("Limit for residents"),
    "social": N("Limit for the social risk"),
}


def name_and_unit(key: str) -> tuple[str, str]:
    """In English."""
    ending = next((each for each in _UNITS if key.endswith(each) and key != "antoine_c"), "")
    return _NAMES.get(key) or key.removesuffix(ending).replace("_", " ").capitalize(), _UNITS.get(ending, "")


def key_name(key: str, say: Language) -> str:
    return say.message(name_and_unit(key)[0])


def key_unit(key: str, say: Language) -> str:
    return say(name_and_unit(key)[1])


def key_heading(key: str, say: Language) -> str:
    return ", ".join(filter(None, (key_name(key, say), key_unit(key, say))))


def _parts(scenario: Scenario) -> tuple[str, str, str]:
    """Of its id: the part of a pipe, the event with the outcome, and the tanks that it lights."""
    return scenario.id.removeprefix(scenario.source).partition(f"/{scenario.event}/{scenario.effect.outcome}")


def part_name(scenario: Scenario, say: Language) -> str:
    part = _parts(scenario)[0].removeprefix(" (").removesuffix(")")
    where = say("in {bund}", bund=part.removeprefix("in ")) if part.startswith("in ") else say("open ground")
    return f"{scenario.source} ({where})" if part else scenario.source


def scenario_name(scenario: Scenario, say: Language) -> str:
    """In English it is its id, as `scenarios.csv` has it."""
    _, found, lights = _parts(scenario)
    if say.code == "en" or not found:
        return scenario.id
    name = f"{part_name(scenario, say)}: {say.term(scenario.event)}, {say.term(scenario.effect.outcome)}"
    if not lights:
        return name
    first, is_one_of, others = scenario.lights.rpartition(" or any of ")
    tanks = say("{tank} or any of {count} more", tank=first, count=others.removesuffix(" more"))
    return f"{name}; {say('lights {tanks}', tanks=tanks if is_one_of else scenario.lights)}"


def room_fire_name(fire: RoomFire, say: Language) -> str:
    """In English it is its id, as `summary.json` has it."""
    if say.code == "en":
        return fire.id
    own = fire.id.removeprefix(f"{fire.room}/{fire.kind}").removeprefix("/")
    return f"{fire.room}: {say.term(fire.kind)}" + f" ({own})" * bool(own)


def zone_origin(scenario: Scenario, say: Language) -> str:
    """Empty unless the edition chooses, accident by accident, where a zone starts."""
    return next((say.term(step.value) for step in scenario.effect.steps if step.name == "measured_from"), "")
