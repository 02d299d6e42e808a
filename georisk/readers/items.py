"""From rows to the site's items, with the references between them checked."""

from collections.abc import Sequence
from typing import Any, TypeVar

from georisk.errors import nearest, suggestion
from georisk.readers.buildings import validate_with_parts
from georisk.readers.inbox import Inbox, Row
from georisk.readers.keys import Checked, shown, validate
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
    start = "type is missing." if kind is None else f"type is {shown(kind)}, which is no known type."
    inbox.errors.append(
        row.origin_of.get("type", row.origin).says(f"{start} {suggestion(str(kind), EQUIPMENT)}")
    )
    # A mere slip of the pen need not hide the item's other problems.
    row.values.pop("type", None)
    row.reported.add("type")
    return EQUIPMENT.get(nearest(str(kind), EQUIPMENT) or "")


def _id_of(row: Row) -> str:
    return str(row.values.get("id", "")).strip()


def _check_ids(rows: Sequence[Row], inbox: Inbox) -> None:
    first: dict[tuple[str, str], Row] = {}
    for row in filter(_id_of, rows):
        # All that makes a risk shares one column of the results; substances' names ignore case.
        kind = "source" if row.role in (*SOURCES, "building") else row.role
        other = first.setdefault((kind, plain(_id_of(row)) if kind == "substance" else _id_of(row)), row)
        if other is not row:
            where = f"{other.origin.file}, {other.origin.place}"
            text = f"id {shown(_id_of(row))} is already used ({where}). Give each item its own."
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
            remedy = suggestion(name, places) if places else "Add an [[area]] with that id."
            kind = "area or room" if rooms else "area"
            inbox.errors.append(
                worker.origin.says(f"presence names {shown(name)}, which is no {kind}. {remedy}")
            )
