"""What a key may be, with the words for each choice."""

from collections.abc import Mapping
from typing import Any

from pydantic.fields import FieldInfo

from georisk.api.editing.draft import Address, Tables, entries_at
from georisk.language import Language
from georisk.method.burning_objects import materials, toxicants
from georisk.method.editions import EDITIONS
from georisk.method.rooms.fire_frequency import uses
from georisk.method.rooms.fire_loads import fire_loads
from georisk.site.base import leaves_of
from georisk.site.model import EQUIPMENT

_LANGUAGES = {"en": "English", "ru": "Русский"}
_TABLES: Mapping[str, Any] = {"use": uses, "material": materials, "toxicant": toxicants, "load": fire_loads}


def choices_of(tables: Tables, address: Address, info: FieldInfo, say: Language) -> dict[Any, str]:
    key, leaves = address[-1], leaves_of(info.annotation)
    if key in ("substance", "like"):
        own = _own(tables, ("substance",)) if key == "substance" else {}
        return own | {name: word for name, word in _substances(tables, say).items() if name not in own}
    if key in _TABLES:
        return {name: each.names[2 if say.code == "ru" else 1] for name, each in _TABLES[str(key)]().items()}
    if key == "tree":
        return _own(tables, ("tree",)) or {None: ""}
    if key in ("reaches", "to") or (key == "room" and address[2:3] == ("segment",)):
        return _own(tables, (*address[:2], "segment" if key == "to" else "room")) or {None: ""}
    if key == "language":
        return dict(_LANGUAGES)
    if key == "method":
        return {name: name for name in EDITIONS}
    if bool in leaves and leaves[1:]:
        return {True: say("yes"), False: say("no")}
    is_equipment = address[0] == "equipment" and key == "type"
    return {each: say.term(each) for each in (EQUIPMENT if is_equipment else leaves) if isinstance(each, str)}


def _own(tables: Tables, address: Address) -> dict[Any, str]:
    return {str(each["id"]): str(each["id"]) for _, each in entries_at(tables, address) if "id" in each}


def _substances(tables: Tables, say: Language) -> dict[Any, str]:
    edition = EDITIONS.get(str(tables.get("method")), next(iter(EDITIONS.values())))()
    names = {each.id: each.name_ru if say.code == "ru" else each.name_en for each in edition.substances}
    return dict(sorted(names.items(), key=lambda pair: pair[1].lower()))
