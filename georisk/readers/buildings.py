"""A building's rooms, segments, fires and explosions. Each is validated apart, so that errors name it."""

from collections.abc import Sequence
from typing import Any

from georisk.errors import Origin
from georisk.method.edition import Edition
from georisk.readers.inbox import Inbox
from georisk.readers.keys import Checked, shown, validate
from georisk.site.base import Item, Model
from georisk.site.buildings.buildings import Building, RouteSegment
from georisk.site.buildings.room_checks import building_errors, building_warnings
from georisk.site.buildings.rooms import Fire, Room, RoomExplosion
from georisk.site.people import Area

_PARTS: dict[type[Model], dict[str, type[Model]]] = {
    Building: {"room": Room, "segment": RouteSegment},
    Room: {"fire": Fire, "explosion": RoomExplosion},
}


def validate_with_parts(
    model: type[Model], written: dict[str, Any], origin: Origin, inbox: Inbox, reported: set[str]
) -> Checked[Any]:
    """A list with a faulty entry counts as one faulty key, whose errors are already reported."""
    values, reported = dict(written), set(reported)
    for key, part in _PARTS.get(model, {}).items():
        entries = values.get(key)
        entries = [entries] if isinstance(entries, dict) else entries
        if not (isinstance(entries, list) and all(isinstance(each, dict) for each in entries)):
            if values.pop(key, None) is not None:
                inbox.errors.append(origin.says(f"{key} must be a list of tables, such as [{{ id = … }}]."))
                reported.add(key)
            continue
        drafts = []
        for number, entry in enumerate(entries, start=1):
            name = f" {shown(entry['id'])}" if "id" in entry else f" number {number}" * (len(entries) > 1)
            # A room's id is enough to find it on the whole site.
            owner = "" if part is Room and "id" in entry else f" of {origin.place}"
            place = Origin(origin.file, f"{key}{name}{owner}")
            drafts.append(validate_with_parts(part, entry, place, inbox, set()))
        values[key] = [draft.model for draft in drafts]
        if not all(draft.is_valid for draft in drafts):
            del values[key]
            reported.add(key)
    return validate(model, values, origin, inbox.errors, reported)


def check_buildings(drafts: Sequence[Checked[Item]], edition: Edition, inbox: Inbox) -> None:
    taken = {each.model.id: each.model.origin for each in drafts if isinstance(each.model, Area)}
    for draft in drafts:
        if not (isinstance(building := draft.model, Building) and draft.is_valid):
            continue
        for room in building.room:
            if other := taken.get(room.id):
                where = f"{other.file}, {other.place}"
                text = f"id {shown(room.id)} is already used ({where}). Give each room and area its own."
                inbox.errors.append(room.origin.says(text))
            taken.setdefault(room.id, building.origin)
        inbox.errors += building_errors(building)
        inbox.warnings += building_warnings(building, edition)
