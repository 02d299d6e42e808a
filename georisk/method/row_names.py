"""The Russian names that the method's tables give their own rows."""

from collections.abc import Callable, Mapping
from typing import Any

from georisk.language import Language
from georisk.method.burning_objects import materials, toxicants
from georisk.method.named import Named, find_named
from georisk.method.rooms.fire_frequency import uses
from georisk.method.rooms.fire_loads import fire_loads
from georisk.method.screening import ignitables
from georisk.method.substances import built_in_substances

_TABLES: dict[str, Callable[[], Mapping[str, Named]]] = {
    "use": uses,
    "material": materials,
    "toxicant": toxicants,
    "load": fire_loads,
    "ignitable": ignitables,
}


def row_name(key: str, value: Any, say: Language) -> Any:
    """Any other value comes back as it is."""
    if say.code == "en" or not isinstance(value, str):
        return value
    if key == "substance":
        return next((each.name_ru for each in built_in_substances() if each.id == value), value)
    return find_named(value, _TABLES[key](), key).names[-1] if key in _TABLES else value
