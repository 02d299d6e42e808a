"""Between what a person types and the values of the site file."""

import json
import re
from collections.abc import Mapping
from typing import Any

import shapely

from georisk.api.editing.chart import geometry_in, parts_of
from georisk.errors import GeoriskError
from georisk.language import Language
from georisk.messages import Message
from georisk.readers.tables.numbers import Spelling, has_a_unit

_LARGEST_WHOLE = 1e15
_MOST_CORNERS = 200


def as_typed(value: Any, say: Language, choices: Mapping[Any, str] = {}) -> str:
    """With every digit that it has."""
    if value is None:
        return ""
    if isinstance(value, str | bool):
        return choices.get(value, value if isinstance(value, str) else json.dumps(value))
    if isinstance(value, int | float):
        text = re.sub(r"e(-?)\+?0*", r"e\1", repr(value).removesuffix(".0"))
        return text.replace(".", ",") if say.code == "ru" else text
    if isinstance(value, list | tuple) and not any(isinstance(each, dict) for each in value):
        return "; ".join(as_typed(each, say) for each in value)
    return json.dumps(value, ensure_ascii=False, default=str)


def number_in(text: str, say: Language) -> int | float:
    """Either mark is a decimal one. But in English, 1,200 could be thousands, and is refused."""
    if has_a_unit(text.strip()):
        raise GeoriskError(Message("Type the number alone, with no unit."))
    is_a_comma = say.code == "ru" and "." not in text
    number = Spelling(frozenset("," if is_a_comma else ".")).number(text.strip())
    return int(number) if number.is_integer() and abs(number) < _LARGEST_WHOLE else number


def value_of(text: str, kind: str, say: Language, choices: Mapping[Any, str] = {}) -> Any:
    """What is no number stays as it was typed, for the site's reader to refuse."""
    if not (text := text.strip()):
        return None
    if kind == "numbers":
        return [value_of(each, "number", say) for each in text.split(";") if each.strip()]
    for choice, word in choices.items():
        if text.lower() == word.lower():
            return choice
    try:
        return number_in(text, say) if kind == "number" else text
    except GeoriskError:
        return text


def corners_as_typed(item: Mapping[str, Any], say: Language) -> str | None:
    """A corner on each line. None for a shape with holes, several parts or very many corners."""
    if (geometry := geometry_in(dict(item))) is None:
        return ""
    parts = parts_of(geometry)
    if parts[1:] or parts[0][1:] or shapely.get_num_coordinates(geometry) > _MOST_CORNERS:
        return None
    return "\n".join("  ".join(as_typed(each, say) for each in corner) for corner in parts[0][0])


def corners_in(text: str, say: Language) -> list[list[float]]:
    corners = []
    for line in filter(str.strip, text.splitlines()):
        try:
            x, y = (number_in(each, say) for each in re.split(r"[;,]?\s+|;", line.strip()))
        except (GeoriskError, ValueError):
            raise GeoriskError(Message("Give two numbers on each line, with a space between them.")) from None
        corners.append([x, y])
    return corners
