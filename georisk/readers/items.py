"""From rows to the site's items, with the references between them checked."""

from collections.abc import Sequence
from typing import Any, TypeVar

from georisk.errors import nearest, suggestion
from georisk.messages import Heading, Key, Message
from georisk.readers.buildings import validate_with_parts
from georisk.readers.inbox import Inbox, Row
from georisk.readers.keys import CHOOSE, FILL_IN, Checked, shown, spelt_like, validate
from georisk.readers.placing import SOURCES
from georisk.site.base import Item
from georisk.site.buildings.buildings import Building
from georisk.site.model import EQUIPMENT, ROLES
from georisk.site.people import Area, Worker
from georisk.vocabulary import choice, choices, plain

T = TypeVar("T", bound=Item)


def of_type(drafts: Sequence[Checked[Item]], model: type[T], *known: str) -> tuple[T, ...]:
    """The valid items of a kind; or, if keys are named, all in which those keys are sound."""
    return tuple(
        draft.model
        for draft in drafts
        if isinstance(draft.model, model) and (draft.known(*known) if known else draft.is_valid)
    )


def validate_rows(rows: Sequence[Row], inbox: Inbox) -> list[Checked[Item]]:
    drafts = []
    for row in rows:
        for values in (row.values, *_branches(row)):
            values.update(
                {
                    key: choice(key, value)
                    for key, value in values.items()
                    if key in choices() and isinstance(value, str)
                }
            )
        if model := _model_of(row, inbox):
            values = row.values if row.geometry is None else row.values | {"geometry": row.geometry}
            if model is Building:
                drafts.append(validate_with_parts(model, values, row.origin, inbox, row.reported))
            else:
                drafts.append(validate(model, values, row.origin, inbox.errors, row.reported, row.origin_of))
    _check_ids(rows, inbox)
    _check_presence(drafts, inbox)
    return drafts


def _branches(row: Row) -> list[dict[str, Any]]:
    branches = row.values.get("branches")
    return [each for each in branches if isinstance(each, dict)] if isinstance(branches, list) else []


def _model_of(row: Row, inbox: Inbox) -> type[Item] | None:
    if row.role != "equipment":
        return ROLES[row.role][0]
    kind = row.values.get("type")
    if isinstance(kind, str) and kind in EQUIPMENT:
        return EQUIPMENT[kind]
    if "type" in row.reported:
        return None
    # With no type to go by, the row's other values show which language it is written in.
    remedy = suggestion(str(kind), spelt_like(str(kind or row.values), "type", EQUIPMENT))
    key, origin = Key("type", typed=kind is None), row.origin_of.get("type", row.origin)
    if kind is None:
        inbox.errors.append(
            origin.says(Message("{key} is missing. {remedy}", key=key, remedy=remedy), FILL_IN)
        )
    else:
        text = Message(
            "{key} is {value}, which is no known type. {remedy}", key=key, value=shown(kind), remedy=remedy
        )
        inbox.errors.append(origin.says(text, CHOOSE))
    # A mere slip of the pen need not hide the item's other problems.
    row.values.pop("type", None)
    row.reported.add("type")
    meant = nearest(str(kind), spelt_like(str(kind), "type", EQUIPMENT))
    return EQUIPMENT.get(choice("type", meant or ""))


def _id_of(row: Row) -> str:
    return str(row.values.get("id", "")).strip()


def _check_ids(rows: Sequence[Row], inbox: Inbox) -> None:
    first: dict[tuple[str, str], Row] = {}
    for row in filter(_id_of, rows):
        # All that makes a risk shares one column of the results; substances' names ignore case.
        kind = "source" if row.role in (*SOURCES, "building") else row.role
        other = first.setdefault((kind, plain(_id_of(row)) if kind == "substance" else _id_of(row)), row)
        if other is not row:
            text = Message(
                "{key} {name} is already used ({where}). Give each item its own.",
                key=Key("id"),
                name=shown(_id_of(row)),
                where=other.origin.where,
            )
            inbox.errors.append(row.origin.says(text))


def _check_presence(drafts: Sequence[Checked[Item]], inbox: Inbox) -> None:
    if not inbox.unread_roles.isdisjoint(("area", "building")) or any(
        (isinstance(each.model, Area) and not each.known("id"))
        or (isinstance(each.model, Building) and not each.known("room"))
        for each in drafts
    ):
        return
    rooms = [room.id for building in of_type(drafts, Building, "room") for room in building.room]
    places = [*(area.id for area in of_type(drafts, Area, "id")), *rooms]
    for worker in of_type(drafts, Worker, "presence"):
        for name in (name for name in worker.presence if name not in places):
            add = Message("Add an {heading} with that id.", heading=Heading("[[area]]"))
            text = Message(
                "{key} names {name}, which is no area or room. {remedy}"
                if rooms
                else "{key} names {name}, which is no area. {remedy}",
                key=Key("presence"),
                name=shown(name),
                remedy=suggestion(name, places) if places else add,
            )
            inbox.errors.append(worker.origin.says(text))
