"""A building's rooms, segments, fires and explosions. Each is validated apart, so that errors name it."""

from collections.abc import Sequence
from typing import Any

from georisk.errors import Origin
from georisk.language import term
from georisk.messages import Key, Message
from georisk.method.edition import Edition
from georisk.readers.inbox import Inbox
from georisk.readers.keys import Checked, shown, validate
from georisk.readers.places import entry_address, entry_place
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
                text = Message("{key} must be a list of tables, such as [{{ id = … }}].", key=Key(key))
                inbox.errors.append(origin.says(text))
                reported.add(key)
            continue
        drafts = []
        for position, entry in enumerate(entries):
            is_the_only = "id" not in entry and len(entries) == 1
            place = term(key) if is_the_only else entry_place(key, entry, position)
            # A room's id is enough to find it on the whole site.
            if part is not Room or "id" not in entry:
                place = Message("{part} of {owner}", part=place, owner=origin.place)
            address = origin.address and entry_address((*origin.address, key), written[key], position)
            drafts.append(validate_with_parts(part, entry, Origin(origin.file, place, address), inbox, set()))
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
                text = Message(
                    "{key} {name} is already used ({where}). Give each room and area its own.",
                    key=Key("id"),
                    name=shown(room.id),
                    where=other.where,
                )
                inbox.errors.append(room.origin.says(text))
            taken.setdefault(room.id, building.origin)
        inbox.errors += building_errors(building)
        inbox.warnings += building_warnings(building, edition)
