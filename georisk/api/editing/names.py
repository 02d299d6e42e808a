"""What the site's keys are called in forms, and what is said of each."""

import re
from collections.abc import Collection
from dataclasses import replace

from pydantic.fields import FieldInfo

from georisk.key_names import name_and_unit
from georisk.language import Language
from georisk.messages import Heading, Key, Message, N
from georisk.site.base import meaning_of

# Where the key alone is too terse, or has another meaning elsewhere.
_LABELS = {
    "name": N("Name of the site"),
    "method": N("Edition of the method"),
    "crs": N("Coordinate system"),
    "north_deg": N("Where north points"),
    "language": N("Language of the results"),
    "geometry": N("Coordinates"),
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
    "method": N("The order in force is mchs-533"),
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
    "plan": N("Site plan"),
    "equipment": N("Equipment"),
    "bund": N("Bund"),
    "building": N("Building"),
    "burning_object": N("Burning object"),
}
_KEY_IN_A_HINT = re.compile(r'"[^"]*"|«[^»]*»|“[^”]*”|\b(?P<key>[a-z][a-z0-9_]+)\b')


def label_of(key: str, say: Language, table: object = None) -> str:
    if (table, key) in _IN_ONE_TABLE:
        return say(_IN_ONE_TABLE[table, key])
    return say(_LABELS[key]) if key in _LABELS else say.message(name_and_unit(key)[0])


def labelled(say: Language, table: object = None) -> Language:
    """The same language, with the editor's labels in place of the file's keys and headings."""

    def label(name: Key | Heading) -> str:
        if isinstance(name, Key):
            words = label_of(name.named, say, table)
            # An event or a place is the user's own name, which the label would lose.
            inner = [
                say.term(each) if name.path[0] == "events" else each
                for each in name.path[1:2]
                if isinstance(each, str)
            ]
            return say(
                "“{label}”", label=": ".join([words, *inner] if name.named == name.path[0] else [words])
            )
        outer, _, part = name.strip("[]").rpartition(".")
        if outer or part in _HEADINGS:
            return say("“{label}”", label=label_of(part, say) if outer else say(_HEADINGS[part]))
        return str(name)

    return replace(say, labels=label)


def hint_of(key: str, info: FieldInfo, is_by_name: bool, keys: Collection[str], say: Language) -> str:
    """A description is plain text, so the `keys` that it names are found by their spelling."""

    def in_words(found: re.Match[str]) -> str:
        named = found["key"]
        # In English, a key of one word reads well as it is.
        if named not in keys or (say.code == "en" and "_" not in named and named != "crs"):
            return found[0]
        return labelled(say).message(Key(named))

    own = _SHARES[key] if is_by_name and key in _SHARES else _HINTS.get(key)
    hint = meaning_of(info) if own is None else Message(own)
    return as_a_sentence(_KEY_IN_A_HINT.sub(in_words, labelled(say).message(hint)))


def as_a_sentence(text: str) -> str:
    """With a capital, unless it starts with a file's name."""
    return text if re.match(r"[^:]+\.[A-Za-z]{3,4}: ", text) else text[:1].upper() + text[1:]
