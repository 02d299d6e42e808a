"""What the site's keys are called in forms, and what is said of each."""

import re
from collections.abc import Collection

from georisk.language import Language, N
from georisk.writers.labels import key_name, key_unit

# Where the key alone is too terse, or has another meaning elsewhere.
_LABELS = {
    "name": N("Name of the site"),
    "method": N("Edition of the method"),
    "crs": N("Coordinate system"),
    "north_deg": N("Where north points"),
    "geometry": N("Coordinates"),
    "from": N("Wind from"),
    "speed_m_s": N("Its speed"),
    "share": N("Its share"),
    "wind": N("Wind rose"),
    "wind_m_s": N("Speed of the wind"),
    "max_gap_km": N("Largest gap between the items"),
    "workers": N("Workers"),
    "residents": N("Residents"),
    "social": N("Ten or more deaths"),
    "jet_towards": N("Where a jet points"),
    "contents_m3": N("Volume of the contents"),
    "nozzle_mm": N("Bore of the connection"),
    "events": N("Your own figures for events"),
    "kind": N("Its kind"),
    "use": N("Its use"),
    "humid": N("Humid air"),
    "emergency_exits": N("Emergency exits"),
    "start_s": N("Time until people set off"),
    "respirators_s": N("Time to put on respirators"),
    "detection": N("Fire alarm"),
    "warning": N("Warning system"),
    "warning_type": N("Type of the warning system"),
    "warning_s": N("Time until the warning"),
    "preparation_s": N("Time to prepare"),
    "smoke_control": N("Smoke control"),
    "suppression": N("Automatic suppression"),
    "suppressant": N("Suppressant"),
    "suppression_inspected": N("Suppression is inspected"),
    "suppression_by_detection": N("The alarm starts the suppression"),
    "suppression_s": N("Time until suppression"),
    "barriers": N("Fire barriers"),
    "sheltered": N("It shelters its people"),
    "person_m2": N("Floor for one person"),
    "room": N("Room"),
    "segment": N("Segment of a way out"),
    "material": N("Material"),
    "heat_release_kw_m2": N("Heat released"),
    "length_m": N("Length"),
    "stack_factor": N("Factor of a stack"),
    "toxicant": N("Toxic product"),
    "toxic_mass_kg": N("Mass of the toxic product"),
    "terrain": N("Terrain"),
    "atmosphere": N("Stability of the air"),
    "area_m2": N("Area of the floor"),
    "width_m": N("Width"),
    "free_volume_m3": N("Free volume"),
    "floor": N("Storey"),
    "category": N("Category"),
    "hall": N("It is a hall"),
    "walking_s": N("Time to walk out"),
    "platform_m": N("Height of a platform"),
    "floor_drop_m": N("Drop of the floor"),
    "visibility_m": N("Visibility needed"),
    "illuminance_lx": N("Illuminance, lx"),
    "reflectance": N("Reflectance"),
    "normal_escape": N("Escape by formulas 7 and 8"),
    "fire": N("Fire"),
    "explosion": N("Explosion"),
    "others_blocking_s": N("Blocking times of other rooms"),
    "blocking_s": N("Blocking time"),
    "load": N("Fire load"),
    "spread": N("Spread of the fire"),
    "strip_width_m": N("Width of the strip"),
    "pool_area_m2": N("Area of the pool"),
    "settling_s": N("Time until it burns steadily"),
    "flux_time_s": N("Time until the critical heat flux"),
    "heat_loss": N("Loss of heat"),
    "completeness": N("Completeness of burning"),
    "worst_case": N("It is the worst case"),
    "heat_of_combustion_mj_kg": N("Heat of combustion, MJ/kg"),
    "flame_speed_m_s": N("Speed of the flame"),
    "smoke_np_m2_kg": N("Smoke made, Np·m²/kg"),
    "oxygen_kg_kg": N("Oxygen used, kg/kg"),
    "co2_kg_kg": N("Yield of CO2, kg/kg"),
    "co_kg_kg": N("Yield of CO, kg/kg"),
    "hcl_kg_kg": N("Yield of HCl, kg/kg"),
    "max_pressure_kpa": N("Highest pressure"),
    "air_changes_per_h": N("Air changes an hour"),
    "release_s": N("Time of the release"),
    "ignition_s": N("Time until ignition"),
    "reaches": N("Rooms that it wrecks"),
    "to": N("Next segment"),
}
_WITH_THEIR_UNIT = ("_mj_kg", "_m2_kg", "_kg_kg")

# In place of descriptions that speak of the file.
_HINTS = {
    "crs": N(
        '"local" for a plan in metres, or a map system such as EPSG:32637 or EPSG:4326. '
        "Changing it does not convert the coordinates that are already given"
    ),
    "method": N("mchs-533 is the order in force"),
    "substance": N("Type a part of its name to find it"),
    "tree": N("One of the site's own event trees"),
    "wind": N("Its shares and the share with no wind add up to 1. With no rose, flames stand upright"),
    "room": "",
    "fire": "",
    "use": N("It gives the frequency of fires"),
    "material": "",
    "toxicant": N(
        "For a zone of smoke, which also needs its mass, the wind, the terrain and the air's stability"
    ),
    "others_blocking_s": N("When it blocks the ways out of other rooms"),
    "chance": N("Its chance, or the chances along its way, with semicolons between them"),
}
_SHARES = {
    "presence": N("Share of the whole year spent in each area or room. Forty hours a week is 0.24"),
    "walking_s": N("Walking times of rooms whose usual way it cuts off"),
}


def label_of(key: str, say: Language) -> str:
    return say(_LABELS[key]) if key in _LABELS else key_name(key, say)


def unit_of(key: str, say: Language) -> str:
    return "" if key.endswith(_WITH_THEIR_UNIT) else key_unit(key, say)


def hint_of(key: str, description: str, is_by_name: bool) -> str:
    """In English."""
    return _SHARES[key] if is_by_name and key in _SHARES else _HINTS.get(key, description)


def in_plain_words(text: str, keys: Collection[str], say: Language) -> str:
    """With labels in place of keys. In English, a key of one word reads well as it is."""

    def labelled(found: re.Match[str]) -> str:
        key = found["key"]
        if key is None or key not in keys or (say.code == "en" and "_" not in key):
            return found[0]
        return say("“{label}”", label=label_of(key, say))

    text = re.sub(r'"[^"]*"|«[^»]*»|\b(?P<key>[a-z][a-z0-9_]+)\b', labelled, text)
    return text[:1].upper() + text[1:]
