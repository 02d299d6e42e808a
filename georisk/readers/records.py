"""What every format is read into: rows of cells, with or without geometry."""

import io
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from pyproj import CRS
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, joined
from georisk.readers.keys import shown
from georisk.readers.tables.numbers import Spelling
from georisk.site.frame import Affine
from georisk.vocabulary import plain

_NUMBER = "georisk_row"
_PARTS_NAMED = 30


@dataclass(slots=True)
class Record:
    number: int
    cells: dict[str, Any]
    geometry: BaseGeometry | None = None
    fault: Message | None = None
    """Why it has no geometry."""
    was_open: bool = False
    """Whether a ring had to be closed."""
    is_circle: bool = False
    in_degrees: bool = False
    """Whether its place came from a latitude and a longitude."""
    entity: str = ""
    """In a drawing, what the user can find it by."""


@dataclass
class Records:
    format: Message
    rows: list[Record]
    part: tuple[str, str] | None = None
    """Such as ("sheet", "Tanks"), in a file that can have several."""
    crs: CRS | None = None
    """The one that the file names."""
    crs_fault: Message | None = None
    """Why that cannot be read. It matters only if the layer gives none."""
    is_table: bool = False
    means_degrees: bool = False
    """Whether the format says so of a file that names no system."""
    given_columns: tuple[str, ...] = ()
    """Those that the format adds, so that nobody is told that they are unused."""
    spelling: Spelling = field(default_factory=Spelling)
    drawing_units: str | None = None
    from_drawing: Affine = (1, 0, 0, 0, 1, 0)
    """What has been done to a drawing's own coordinates."""
    notes: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys(column for row in self.rows for column in row.cells))


def damaged(kind: str, cause: str) -> GeoriskError:
    return GeoriskError(
        Message("it is a damaged {format} file: {cause}. Export it again.", format=kind, cause=cause)
    )


def row_place(number: int, label: str = "") -> Message:
    if label:
        return Message("row {number} ({label})", number=number, label=label)
    return Message("row {number}", number=number)


def chosen_part(wanted: str | None, names: Sequence[str], kind: str, has_rows: Callable[[str], bool]) -> str:
    """A layer or a sheet. It need not be named where only one has anything in it."""
    for same in (str, plain) if wanted else ():
        if len(found := [name for name in names if same(name) == same(wanted or "")]) == 1:
            return found[0]
    filled = [name for name in names if has_rows(name)] if len(names) > 1 else list(names)
    if not filled:
        raise GeoriskError(Message("it has no rows. Export it again."))
    if len(filled) == 1 and not wanted:
        return filled[0]
    raise GeoriskError(_choose_among(filled, wanted, is_sheet=kind == "sheet"))


def _choose_among(names: Sequence[str], wanted: str | None, is_sheet: bool) -> Message:
    listed = joined(map(shown, names[:_PARTS_NAMED]), ", ")
    if len(names) > _PARTS_NAMED:
        listed = Message("{names} and more", names=listed)
    if not wanted:
        return Message(
            'it has the sheets {names}. Choose one with layer = "…".'
            if is_sheet
            else 'it has the layers {names}. Choose one with layer = "…".',
            names=listed,
        )
    values = {"key": Key("layer"), "wanted": shown(wanted), "names": listed}
    if len(names) == 1:
        return Message(
            "{key} is {wanted}, but its only sheet is {names}. Use that."
            if is_sheet
            else "{key} is {wanted}, but its only layer is {names}. Use that.",
            **values,
        )
    return Message(
        "{key} is {wanted}, but its sheets are {names}. Use one."
        if is_sheet
        else "{key} is {wanted}, but its layers are {names}. Use one.",
        **values,
    )


def filtered(records: Records, where: str) -> list[Record]:
    """The rows that an SQL condition keeps. GDAL sees only their cells, so it has nothing to fetch."""
    import pyogrio.raw
    from pyogrio.errors import DataLayerError, DataSourceError

    columns = {
        column: _comparable([row.cells.get(column) for row in records.rows], records)
        for column in records.columns
        if column.casefold() in where.casefold()
    }
    features = [
        {
            "type": "Feature",
            "properties": {name: cells[index] for name, cells in columns.items()} | {_NUMBER: index},
        }
        for index in range(len(records.rows))
    ]
    content = json.dumps({"type": "FeatureCollection", "features": features}, default=str).encode()
    try:
        meta, _, _, kept = pyogrio.raw.read(io.BytesIO(content), where=where, read_geometry=False)
    except (ValueError, DataLayerError, DataSourceError):
        raise GeoriskError(
            Message(
                "{key} is {value}, which is not an SQL condition on its columns ({headings}). Write it like "
                "\"landuse = 'residential'\", with double quotes around a name that has spaces or Cyrillic. "
                "A column with any text in it cannot be compared with a number.",
                key=Key("where"),
                value=shown(where),
                headings=joined(records.columns, ", "),
            )
        ) from None
    return [records.rows[index] for index in kept[list(meta["fields"]).index(_NUMBER)]]


def _comparable(cells: list[Any], records: Records) -> list[Any]:
    """A table has no types, so a column that holds only numbers is made one of numbers."""
    try:
        return (
            [cell if cell is None else records.spelling.number(cell) for cell in cells]
            if records.is_table
            else cells
        )
    except GeoriskError:
        return cells
