"""The references, sources and notes of the method's tables, as messages that share a few templates.

The tables hold plain English. It is cut into clauses, and the numbers and names are lifted out of each, so
"manual, appendix 4, paragraph 29" needs only "manual", "appendix {number}" and "paragraph {number}".
"""

import re
from collections.abc import Mapping
from functools import cache, cached_property
from typing import Any, Self

from georisk.messages import Joined, Message, Numeral, joined, verbatim

_PLACE = r"(?:[Aa]ppendix|article|formula|paragraph|part|row|section|[Tt]able|chemicals|CAS|data set) "
_NUMBER = rf"П\d+(?:\.\d+)*|(?P<place>\b{_PLACE})(?:\d+(?:[.-]\d+)*|[A-ZА-Я_]+\b)"
_FIGURE = r"-?\d+(?:\.\d+)?"
# Other whole numbers are parts of names, such as "Order 533" and "class 1".
_VALUE = rf"{_FIGURE}(?=(?: to {_FIGURE})? (?:°C|%|k?J/|g/|s\b|minutes))|(?<!SP )\d+\.\d+\b"
_FIELD = rf"«(?P<name>[^»]*)»|\((?P<mixture>[^)]*%)\)|(?P<number>{_NUMBER})|(?<![\w.-])(?P<value>{_VALUE})"
_NOT_IN_BRACKETS = r"(?![^(]*\))(?![^«]*»)"


class Citation(Joined):
    """It is taken apart only when it is translated: a run loads a thousand, and shows a few."""

    separator = ""
    msgid = ""

    def __new__(cls, english: str, /) -> Self:
        return str.__new__(cls, english)

    @cached_property
    def values(self) -> Mapping[str, Any]:  # type: ignore[override]
        return {"whole": _whole(str(self))}


@cache
def _whole(english: str) -> Message:
    sentences = re.split(r"(?<=\.) (?=[A-Z])", english)
    if english.endswith("."):
        return joined(map(_with_fields, sentences))
    return joined(map(_source, re.split(f"; {_NOT_IN_BRACKETS}", english)), "; ")


def _source(english: str) -> Message:
    """A comma parts it only next to a numbered place. Elsewhere it is inside a phrase."""
    parts: list[str] = []
    for each in re.split(f", {_NOT_IN_BRACKETS}", english):
        starts_a_place = re.match(rf"П\d|(?:note to )?{_PLACE}|(?:table|formula|figure)s ", each)
        if not parts or starts_a_place or re.search(f"(?:{_NUMBER})$", parts[-1]):
            parts.append(each)
        else:
            parts[-1] += f", {each}"
    return joined(map(_with_fields, parts), ", ")


def _with_fields(english: str) -> Message:
    values: dict[str, str] = {}

    def lifted(found: re.Match[str]) -> str:
        kind = str(found.lastgroup)
        count = sum(each.startswith(kind) for each in values)
        field = f"{kind}{count + 1}" if count else kind
        text = found[kind].removeprefix(found["place"] or "")
        values[field] = Numeral(text) if kind == "value" else _mixture(text) if kind == "mixture" else text
        return f"{{{field}}}".join(found[0].rsplit(text, 1))

    template = re.sub(_FIELD, lifted, english)
    return verbatim(english) if template == "{number}" else Message(template, **values)


def _mixture(english: str) -> Message:
    """As "toluene 62 %, acetone 38 %"."""
    shares = (each.split() for each in english.split(", "))
    return joined((joined([Message(name), Numeral(share), sign]) for name, share, sign in shares), ", ")
