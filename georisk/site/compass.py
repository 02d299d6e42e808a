"""Directions, in degrees clockwise from true north or by a compass name."""

import re
from functools import lru_cache
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from georisk.messages import Message

_ENGLISH = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
_RUSSIAN = "С ССВ СВ ВСВ В ВЮВ ЮВ ЮЮВ Ю ЮЮЗ ЮЗ ЗЮЗ З ЗСЗ СЗ ССЗ"
_DEGREES = {name: 22.5 * index for names in (_ENGLISH, _RUSSIAN) for index, name in enumerate(names.split())}
_SIDES = {
    "NORTH(?:ERN|ERLY)?|СЕВЕР[А-Я]*?": "N",
    "EAST(?:ERN|ERLY)?|ВОСТО[КЧ][А-Я]*?": "E",
    "SOUTH(?:ERN|ERLY)?|Ю[ГЖ][А-Я]*?": "S",
    "WEST(?:ERN|ERLY)?|ЗАПАД[А-Я]*?": "W",
}
_PHRASE = re.compile(r"ВЕТЕР,? (ДУЮЩИЙ )?СО? |WIND (BLOWING )?FROM (THE )?")
# Latin letters that look like those of the Russian names, and are no English ones.
_LOOKALIKES = str.maketrans("CB", "СВ")


@lru_cache(maxsize=4096)
def degrees_of(text: str) -> float | None:
    """From a number, a name such as "NW" or "СЗ", or words such as «Ветер, дующий с северо-запада»."""
    name = _PHRASE.sub("", " ".join(text.upper().split()))
    if re.fullmatch(r"\d+([.,]\d+)? ?°?", name):
        return number if (number := float(name.strip(" °").replace(",", "."))) <= 360 else None
    for words, letter in _SIDES.items():
        name = re.sub(rf"(?:{words})(?![А-Я])", letter, name)
    return _DEGREES.get(re.sub(r"[- ]", "", name).translate(_LOOKALIKES))


def _degrees(value: Any) -> Any:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value
    if (found := degrees_of(str(value))) is None:
        raise ValueError(
            Message('must be degrees from north, or a compass name in one alphabet, as "NW" or "СЗ".')
        )
    return found


Bearing = Annotated[float, Field(ge=0, le=360), BeforeValidator(_degrees)]
