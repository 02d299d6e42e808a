"""Forms, made from the models that validate a site."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from georisk.api.editing.choices import choices_of
from georisk.api.editing.draft import Address, Tables, entries_at, value_at
from georisk.api.editing.names import hint_of, label_of
from georisk.api.editing.typing_in import as_typed
from georisk.language import Language
from georisk.messages import N
from georisk.site.base import Model, leaves_of
from georisk.site.buildings.buildings import RouteSegment
from georisk.site.buildings.rooms import Fire, Room, RoomExplosion
from georisk.site.equipment.base import Equipment
from georisk.site.events import OwnBranch, OwnEvent
from georisk.site.model import EQUIPMENT, ROLES, TABLES
from georisk.site.settings import Header, Wind
from georisk.writers.labels import key_unit

Kind = Literal[
    "text",
    "number",
    "numbers",
    "flag",
    "choice",
    "choices",
    "corners",
    "by_name",
    "rows",
    "parts",
    "kept",
    "unknown",
]

GENERAL: dict[Address, str] = {
    (): N("Name and method"),
    ("climate",): N("Climate"),
    ("settings",): N("Settings"),
    ("limits",): N("Limits"),
}
"""The forms that every site has."""

_INNER: dict[str | int, type[Model]] = {
    "wind": Wind,
    "branches": OwnBranch,
    "events": OwnEvent,
    "room": Room,
    "segment": RouteSegment,
    "fire": Fire,
    "explosion": RoomExplosion,
}
_FIRST = (
    *("id", "name", "type", "outcome", "substance", "diameter_m", "diameter_mm", "capacity_m3", "area_m2"),
    *("height_m", "contents_m3", "fill", "blocking_s", "load"),
)
# Optional, but often needed. The rest wait under a fold until they are given.
_USUAL = {
    *("name", "crs", "language", "calm", "wind", "workers", "residents", "social", "overtopping", "like"),
    *("diameter_m", "capacity_m3", "height_m", "fill", "deluge", "pressure_gauge_kpa", "nozzle_mm"),
    *("release_m3", "isolation_s", "mass_kg", "flow_kg_s", "open_ground", "use", "segment", "fire"),
    *("explosion", "walking_s", "blocking_s", "load", "kind", "length_m", "to", "people", "room"),
}
_USUAL_SETTINGS = ("ground", "congestion", "participation", "ignition", "escalation")


@dataclass(frozen=True)
class FormField:
    address: Address
    kind: Kind
    label: str
    value: Any = None
    text: str = ""
    """The value, as it would be typed."""
    unit: str = ""
    hint: str = ""
    default: str = ""
    choices: dict[Any, str] = field(default_factory=dict)
    """All that it may be, or what it may be besides a number."""
    is_required: bool = False
    is_usual: bool = True
    inner: Sequence[tuple[Address, str, Sequence["FormField"]]] = ()
    """The entries of a list, each with its title and, if they are few, its fields."""


def model_at(tables: Tables, address: Address) -> type[Model] | None:
    if not address[1:]:
        return TABLES.get(str(address[0])) if address else Header
    if address[0] == "equipment" and not address[2:]:
        return EQUIPMENT.get(str(value_at(tables, (*address, "type"))), Equipment)
    if address[0] in ROLES and not address[2:]:
        return ROLES[str(address[0])][0]
    return _INNER.get(address[-2]) or _INNER.get(address[-1])


def title_of(tables: Tables, address: Address, say: Language) -> str:
    if address in GENERAL:
        return say(GENERAL[address])
    if address == ("plan",):
        return say("Site plan")
    if address[-2] == "events":
        return f"{title_of(tables, address[:-2], say)}: {say.term(str(address[-1]))}"
    if name := value_at(tables, (*address, "id")):
        return str(name)
    if isinstance(address[-1], str):
        return f"{title_of(tables, address[:-1], say)}: {label_of(address[-1], say)}"
    own = f"{label_of(str(address[-2]), say)} {address[-1] + 1}"
    return f"{title_of(tables, address[:-2], say)}: {own}" if address[2:] else own


def form_of(tables: Tables, address: Address, say: Language, areas: Sequence[str] = ()) -> list[FormField]:
    """`areas` are those that come from other files."""
    model, values = model_at(tables, address), value_at(tables, address)
    values = values if isinstance(values, dict) else {}
    if model is None:
        return []
    infos = {info.alias or key: info for key, info in model.model_fields.items() if not info.exclude}
    infos.pop("format", None)
    fields = []
    order = [*(key for key in _FIRST if key in infos), *sorted(infos, key=lambda key: key == "geometry")]
    for key in dict.fromkeys(order):
        found = _field(tables, (*address, key), infos[key], say, areas)
        hint = hint_of(key, infos[key], found.kind == "by_name", infos, say)
        is_usual = key in (*values, *model.ONE_OF) or found.is_required or _is_usual(key, model)
        fields.append(replace(found, is_usual=is_usual, hint=hint))
    others = (
        key for key in values if key not in infos and (address or not isinstance(values[key], dict | list))
    )
    unknown = (key for key in others if address or key != "format")
    return [
        *fields,
        *(FormField((*address, key), "unknown", key, text=as_typed(values[key], say)) for key in unknown),
    ]


def _is_usual(key: str, model: type[Model]) -> bool:
    if model is TABLES["settings"]:
        return key in _USUAL_SETTINGS
    if model is EQUIPMENT["tank"] and key == "isolation_s":
        return False
    return key in _USUAL or model is OwnEvent


def _field(
    tables: Tables, address: Address, info: FieldInfo, say: Language, areas: Sequence[str]
) -> FormField:
    key, value = str(address[-1]), value_at(tables, address)
    choices = choices_of(tables, address, info, say)
    kind = _kind(key, info, bool(choices))
    found = FormField(
        address,
        kind,
        label_of(key, say, address[0]),
        value,
        as_typed(value, say, choices),
        key_unit(key, say),
        default=""
        if info.is_required() or info.default in ((), {})
        else as_typed(info.default, say, choices),
        choices=choices,
        is_required=info.is_required(),
    )
    if kind in ("rows", "parts", "by_name") and not _has_entries(value, key, kind):
        return replace(found, kind="kept")
    if kind in ("flag", "choice") and value is None and not info.is_required():
        return replace(found, value=info.default)
    if kind == "by_name":
        return replace(found, inner=[(address, "", list(_by_name(tables, address, say, areas)))])
    if kind in ("rows", "parts"):
        places = (
            [(*address, name) for name in value or ()]
            if key == "events"
            else [each for each, _ in entries_at(tables, address)]
        )
        inner = [
            (each, title_of(tables, each, say), form_of(tables, each, say) * (kind == "rows"))
            for each in places
        ]
        return replace(found, inner=inner)
    return found


def _has_entries(value: Any, key: str, kind: Kind) -> bool:
    """As against a wind rose that comes from a file."""
    if kind == "by_name" or key == "events":
        return value is None or isinstance(value, dict)
    entries = [value] if isinstance(value, dict) and kind == "parts" else [] if value is None else value
    return isinstance(entries, list) and all(isinstance(each, dict) for each in entries)


def _kind(key: str, info: FieldInfo, has_choices: bool) -> Kind:
    leaves, holders = leaves_of(info.annotation), set(_holders(info.annotation))
    if key == "geometry":
        return "corners"
    if any(isinstance(each, type) and issubclass(each, Model) for each in leaves):
        return "rows" if key in ("wind", "branches") else "parts"
    if dict in holders:
        return "by_name"
    if tuple in holders:
        return "choices" if str in leaves else "numbers"
    if float in leaves or (int in leaves and not has_choices):
        return "number"
    if bool in leaves:
        return "text" if has_choices else "flag"
    return "choice" if has_choices else "text"


def _holders(annotation: Any) -> Iterator[Any]:
    yield get_origin(annotation)
    for each in get_args(annotation):
        yield from _holders(each)


def _by_name(tables: Tables, address: Address, say: Language, areas: Sequence[str]) -> Iterator[FormField]:
    """A number for each place that it may name, and for any other that it does name."""
    given = value_at(tables, address) or {}
    is_a_worker = address[0] == "worker"
    buildings = [each for each, _ in entries_at(tables, ("building",))] if is_a_worker else [address[:2]]
    lists = [*[("area",)] * is_a_worker, *((*each, "room") for each in buildings)]
    own = [
        str(entry.get("id"))
        for each in lists
        for place, entry in entries_at(tables, each)
        if place != address[:4]
    ]
    for name in dict.fromkeys([*own, *(areas if is_a_worker else ()), *given]):
        value = given.get(name)
        yield FormField(
            (*address, name), "number", name, value, as_typed(value, say), key_unit(str(address[-1]), say)
        )
