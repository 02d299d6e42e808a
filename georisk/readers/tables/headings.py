"""Which key a column's heading names, and in what unit."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from georisk.errors import GeoriskError
from georisk.key_names import name_and_unit
from georisk.language import RUSSIAN
from georisk.messages import Key, Message, either, joined
from georisk.readers.keys import shown
from georisk.vocabulary import Unit, term, unit_in, words

_GAUGE, _ABSOLUTE = "pressure_gauge_kpa", "pressure_abs_kpa"
_PRESSURE_KINDS = {"изб": _GAUGE, "gauge": _GAUGE, "g": _GAUGE, "абс": _ABSOLUTE, "abs": _ABSOLUTE}
_PLAIN_PRESSURE = ("давление", "pressure")
# These have a unit that can be left unsaid.
_ONE_UNIT = ("share", "count", "angle", "rate", "temperature", "speed")
_DBF_NAME = 10


@dataclass(frozen=True)
class Column:
    heading: str
    key: str
    unit: Unit | None = None
    """The one that the heading gives."""
    rank: int = 0
    """0 for our own key; the further down the list of its names, the higher."""
    doubt: Message | None = None


@lru_cache(maxsize=65_536)
def named(heading: str, key: str, loosely: bool = True) -> Column | None:
    """Not `loosely` for a GIS file, where a bare "height" or "type" has a meaning of its own."""
    known, spelt = term(key), words(heading)
    if spelt == words(key):
        is_a_place = key in ("x", "y", "easting", "northing")
        return Column(heading, key, known.unit if "_" in key and not is_a_place else None)
    start, _, last = spelt.rpartition(" ")
    kind = _PRESSURE_KINDS.get(last) if key in (_GAUGE, _ABSOLUTE) else None
    if kind:
        found = named(start, _GAUGE, loosely) or named(start, _ABSOLUTE, loosely)
        return Column(heading, key, found.unit, found.rank) if found and kind == key else None
    # What a Russian message calls a key is what a user will then write over its column.
    label, label_unit = ("", "") if heading.isascii() else map(RUSSIAN.message, name_and_unit(key))
    names = key, *known.russian, *known.english, *[label] * bool(label and (known.unit or not label_unit))
    for rank, name in enumerate(map(words, names), start=1):
        if not f"{spelt} ".startswith(f"{name} "):
            continue
        rest = spelt.removeprefix(name).strip()
        # A symbol may stand before the unit, as in "Диаметр D, м".
        after_a_symbol = rest[2:] if rest[1:2] == " " and rest[0].isalpha() and len(name) > 2 else ""
        unit = known.unit and (unit_in(rest, known.unit) or unit_in(after_a_symbol, known.unit))
        if unit or (not rest and (loosely or not name.isascii() or key == "id")):
            return Column(heading, key, unit, rank, _doubt(heading, name, key, unit))
    return (
        Column(heading, key, known.unit, len(names))
        if label_unit and spelt == words(f"{label} {label_unit}")
        else None
    )


def _doubt(heading: str, name: str, key: str, unit: Unit | None) -> Message | None:
    ours = term(key).unit
    if ours and not unit and ours.measures not in _ONE_UNIT and key not in ("x", "y", "easting", "northing"):
        return Message(
            "column {heading} has no unit, and is read as {key}. Add its unit to the heading.",
            heading=shown(heading),
            key=Key(key),
        )
    if name in _PLAIN_PRESSURE:
        return Message(
            "column {heading} is read as a gauge pressure. Add «изб.» or «абс.» to the heading.",
            heading=shown(heading),
        )
    return None


def stated(heading: str, key: str) -> Column:
    """A column that the user has given for a key. The unit in its heading still counts."""
    if not (ours := term(key).unit):
        return Column(heading, key)
    if known := named(heading, key):
        return Column(heading, key, known.unit, doubt=None if known.unit else _doubt(heading, "", key, None))
    name, *rest = [each for each in map(words, re.split(r"[,()\[\]]", heading)) if each] or [""]
    kinds = (
        {_PRESSURE_KINDS.get(word, key) for word in words(heading).split()}
        if key in (_GAUGE, _ABSOLUTE)
        else ()
    )
    for other in (each for each in kinds if each != key):
        raise GeoriskError(
            Message(
                "column {heading} is given as {key}, but its heading says {other}.",
                heading=shown(heading),
                key=Key(key),
                other=Key(other),
            )
        )
    rest = [each for each in rest if each not in _PRESSURE_KINDS]
    ends = (name.split(" ", start)[-1] for start in range(1, len(name.split())))
    units = list(filter(None, (unit_in(each, ours) for each in rest or ends)))
    if rest and (
        len(units) != 1 or any(re.search(r"\d|тыс", each) for each in rest if not unit_in(each, ours))
    ):
        raise GeoriskError(
            Message(
                "column {heading} is given as {key}, but has no one unit that is known for that. "
                'End the heading with its unit, as in "…, {unit}".',
                heading=shown(heading),
                key=Key(key),
                unit=ours.russian,
            )
        )
    return (
        Column(heading, key, units[0])
        if units
        else Column(heading, key, doubt=_doubt(heading, "", key, None))
    )


def columns_note(keys_by_heading: Iterable[tuple[str, Key]]) -> Message:
    pairs = (
        Message("{heading} is {key}", heading=shown(heading), key=key) for heading, key in keys_by_heading
    )
    return Message("columns: {pairs}", pairs=joined(dict.fromkeys(pairs), ", "))


def columns_for(
    headings: Iterable[str], keys: Sequence[str], *, loosely: bool, cut_short: bool
) -> list[Column]:
    """Every way in which the headings name these keys. `cut_short` is for a Shapefile's ten letters."""
    found = []
    for heading in headings:
        columns = [column for key in keys if (column := named(heading, key, loosely))]
        if cut_short and len(heading) == _DBF_NAME:
            cut = [key for key in keys if key[:_DBF_NAME] == heading.lower()]
            columns = [Column(heading, key, term(key).unit) for key in cut] or columns
        if len(columns) > 1:
            raise GeoriskError(
                Message(
                    'column {heading} could be {keys}. Say which, as in columns = {{ {key} = "{typed}" }}.',
                    heading=shown(heading),
                    keys=either(Key(each.key, typed=True) for each in columns),
                    key=str(columns[0].key),
                    typed=heading,
                )
            )
        found += columns
    return found
