"""The reader's errors, each at the field of the form that it is about."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from georisk.api.editing.draft import Address, Tables, entries_at
from georisk.api.editing.forms import model_at, title_of
from georisk.api.editing.names import in_plain_words, label_of
from georisk.api.editing.shapes import items_of
from georisk.errors import Problem
from georisk.language import Language, problem_lines
from georisk.readers.keys import shown
from georisk.site.model import TABLES

_PARTS = {"building": ("room", "segment"), "room": ("fire", "explosion")}
_FIRST_KEY = re.compile(
    r'(?:unknown key ")?([a-z_0-9]+)((?:\[\d+\])?)(?:\.(.+?))?(?:"\.| is | names | means | ")'
)
_RIVALS = re.compile(r"(?:both )?(\w+) (?:or|and) (\w+) (?:is missing|are given|go together)")
_MISSING = re.compile(r".+? is (?:missing\. (?:Add it[.:]|Give it, or draw)|.*, but must be filled in\.)")
# The rest repeats the key's description, which the form has beside the field.
_MUST_BE = re.compile(r".+? is .+, but must be (.+?)\.(?: [A-Z].*)?")


@dataclass(frozen=True)
class Fault:
    table: Address | None
    """Whose form shows it. None for another file's error."""
    fields: tuple[Address, ...]
    text: str
    """As it reads beside its field."""
    line: str
    """As it reads in a list of all."""


def faults_of(problems: Iterable[Problem], tables: Tables, file: str, say: Language) -> list[Fault]:
    places: dict[str, list[Address]] = {"": [()], **{f"[{name}]": [(name,)] for name in (*TABLES, "plan")}}
    for address, item in items_of(tables):
        name = shown(item["id"]) if "id" in item else f"number {int(address[1]) + 1}"
        for place, each in _with_parts(tables, address, f"{address[0]} {name}"):
            places.setdefault(place, []).append(each)
    own = [each for each in problems if each.file == file and each.place in places]
    others = [each for each in problems if not (each.file == file and each.place in places)]
    found = [_fault(each.text, address, tables, say) for each in own for address in places[each.place]]
    return [*dict.fromkeys(found), *(Fault(None, (), line, line) for line in problem_lines(others, say))]


def _with_parts(tables: Tables, address: Address, place: str) -> Iterator[tuple[str, Address]]:
    """By the names that the reader gives them."""
    yield place, address
    for key in _PARTS.get(str(address[-2]), ()):
        entries = entries_at(tables, (*address, key))
        for number, (inner, entry) in enumerate(entries, start=1):
            name = f" {shown(entry['id'])}" if "id" in entry else f" number {number}" * (len(entries) > 1)
            owner = "" if key == "room" and "id" in entry else f" of {place}"
            yield from _with_parts(tables, inner, f"{key}{name}{owner}")


def _fault(text: str, table: Address, tables: Tables, say: Language) -> Fault:
    model = model_at(tables, table)
    keys = model.file_keys() if model else []
    fields = _fields(text, table, keys)
    if len(fields) == 1 and fields[0][len(table) :][:1] == ("events",) and len(fields[0]) > len(table) + 2:
        table = fields[0][:-1]
    must_be = _MUST_BE.fullmatch(text)
    if fields and _RIVALS.match(text) is None and (must_be or _MISSING.match(text)):
        is_missing = _MISSING.match(text) or not must_be
        what = must_be[1] if must_be else ""
        words = say("Fill this in.") if is_missing else say("It must be {what}.", what=say.message(what))
        line = f"{label_of(_last_key(fields[0], table), say, fields[0][0])}: {words[0].lower()}{words[1:]}"
    elif fields[1:] and text.endswith(" is missing. Give one of them."):
        words = say("Fill in one of these two.")
        first, second = (label_of(str(each[-1]), say) for each in fields)
        line = say("Give “{first}” or “{second}”.", first=first, second=second)
    else:
        words = line = in_plain_words(say.message(text), keys, say)
    if text.startswith("nothing here can burn"):
        words = line = say("Nothing here can burn yet. Place a tank, or other equipment.")
    is_general = not (table or fields)
    return Fault(
        None if is_general else table,
        fields,
        words,
        line if is_general else f"{title_of(tables, table, say)}. {line}",
    )


def _last_key(field: Address, table: Address) -> str:
    rest = field[len(table) :]
    return str(rest[2] if rest[2:] else rest[0])


def _fields(text: str, table: Address, keys: list[str]) -> tuple[Address, ...]:
    if (rivals := _RIVALS.match(text)) and set(rivals.groups()) <= set(keys):
        return tuple((*table, key) for key in rivals.groups())
    if (first := _FIRST_KEY.match(text)) and (first[1] in keys or text.startswith("unknown key")):
        position = (int(first[2][1:-1]) - 1,) if first[2] else ()
        inner = first[3].rsplit(".", first[1] == "events") if first[3] else ()
        return ((*table, first[1], *position, *inner),)
    # Otherwise the keys that it asks for, outside the user's own words.
    named = re.findall(r"\w+", re.sub(r'"[^"]*"', "", text))
    asked = [
        key
        for key in dict.fromkeys(named)
        if key in keys and ("_" in key or key in ("substance", "fill", "calm"))
    ]
    return tuple((*table, key) for key in asked)
