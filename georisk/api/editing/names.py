"""What the site's keys are called in forms, and what is said of each."""

import re
from collections.abc import Collection

from georisk.language import Language
from georisk.messages import N
from georisk.writers.labels import key_name

# Where the key alone is too terse, or has another meaning elsewhere.
_LABELS = {
    "name": N("Name of the site"),
    "method": N("Edition of the method"),
    "crs": N("Coordinate system"),
    "north_deg": N("Where north points"),
    "language": N("Language of the results"),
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
}

_IN_ONE_TABLE: dict[tuple[object, str], str] = {
    ("climate", "temperature_c"): N("Design temperature"),
    ("equipment", "drilled"): N("Laid by directional drilling"),
}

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
    "explosion": "",
    "worst_case": N("True if it is the room's worst fire, or takes in all its load"),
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
_HEADINGS = {
    "climate": N("Climate"),
    "settings": N("Settings"),
    "limits": N("Limits"),
    "boundary": N("Site boundary"),
    "residential": N("Homes"),
    "area": N("Work area"),
    "worker": N("Worker"),
    "scenario": N("Stated scenario"),
    "substance": N("Your own substance"),
    "tree": N("Event tree"),
}
_QUOTED = r'"[^"]*"|«[^»]*»|“[^”]*”'
_FILE_FIRST = re.compile(r"[^:]+\.[A-Za-z]{3,4}: ")


def label_of(key: str, say: Language, table: object = None) -> str:
    if (table, key) in _IN_ONE_TABLE:
        return say(_IN_ONE_TABLE[table, key])
    return say(_LABELS[key]) if key in _LABELS else key_name(key, say)


def hint_of(key: str, description: str, is_by_name: bool) -> str:
    """In English."""
    return _SHARES[key] if is_by_name and key in _SHARES else _HINTS.get(key, description)


def in_plain_words(text: str, keys: Collection[str], say: Language) -> str:
    """With labels in place of keys. In English, a key of one word reads well as it is."""

    def labelled(found: re.Match[str]) -> str:
        key = found["key"]
        if key is None or key not in keys or (say.code == "en" and "_" not in key and key != "crs"):
            return found[0]
        return say("“{label}”", label=label_of(key, say))

    text = re.sub(rf"{_QUOTED}|\b(?P<key>[a-z][a-z0-9_]+)\b", labelled, without_headings(text, say))
    return text if _FILE_FIRST.match(text) else text[:1].upper() + text[1:]


def without_headings(text: str, say: Language) -> str:
    """With the editor's own words in place of the file's headings, such as `[[area]]`."""

    def worded(found: re.Match[str]) -> str:
        name = found["name"]
        if name in _HEADINGS:
            return say("“{label}”", label=say(_HEADINGS[name]))
        if name and name.startswith("building."):
            return say("“{label}”", label=label_of(name.rpartition(".")[2], say))
        return found[0]

    return re.sub(rf"{_QUOTED}|\[\[?(?P<name>[a-z.]+)\]\]?", worded, text)
