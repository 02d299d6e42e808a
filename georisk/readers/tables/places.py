"""The geometry of a table's rows: WKT, x and y, latitude and longitude, or both in one cell."""

from collections.abc import Sequence
from typing import Any

import shapely

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, reason
from georisk.readers.geometry import parse_wkt, swapped
from georisk.readers.keys import shown
from georisk.readers.layer import PLACE_KEYS
from georisk.readers.records import Record
from georisk.readers.tables.cells import CellError, Cells, filled
from georisk.readers.tables.headings import Column
from georisk.readers.tables.numbers import degrees, pair

_PAIRS = (("easting", "northing"), ("x", "y"), ("longitude", "latitude"))
_HEMISPHERES = {"longitude": "EW", "latitude": "NS"}


class PlaceColumns:
    """Where a row has its place twice, the first of WKT, x and y, and degrees is used."""

    def __init__(self, cells: Cells, x_is_north: bool, pairs_are_degrees: bool) -> None:
        self._cells, self._x_is_north, self._pairs_are_degrees = cells, x_is_north, pairs_are_degrees
        self.columns: dict[str, Column] = {}
        for column in cells.columns(PLACE_KEYS):
            if self.columns.setdefault(column.key, column) is not column:
                raise GeoriskError(
                    Message(
                        "two of its columns could be {key}. Choose one in {columns}.",
                        key=Key(column.key),
                        columns=Key("columns", typed=True),
                    )
                )
        for keys in _PAIRS:
            if len(absent := [key for key in keys if key not in self.columns]) == 1:
                raise GeoriskError(
                    Message(
                        "it has no column for {key}. Add one, or name it in {columns}.",
                        key=Key(absent[0]),
                        columns=Key("columns", typed=True),
                    )
                )
        self.used: set[str] = set()

    def fill(self, rows: Sequence[Record]) -> None:
        for row in rows:
            try:
                self._fill(row)
            except GeoriskError as error:
                row.fault = reason(error)

    def _fill(self, row: Record) -> None:
        cells = {
            key: cell for key, column in self.columns.items() if (cell := filled(row, column)) is not None
        }
        keys: tuple[str, ...] = next(
            (keys for keys in (("geometry",), *_PAIRS, ("coordinates",)) if cells.keys() & keys), ()
        )
        if missing := [key for key in keys if key not in cells]:
            heading = shown(self.columns[missing[0]].heading)
            raise GeoriskError(Message("column {heading} is empty. Fill it in.", heading=heading))
        self.used.update(keys)
        text = "".join(str(cells[key]) for key in keys if key in ("geometry", "coordinates"))
        if keys == ("geometry",) or (text[:4].isalpha() and "(" in text):
            row.geometry, row.was_open = parse_wkt(text, close_rings=True)
        elif keys == ("coordinates",):
            self._from_one_cell(row, text)
        elif keys:
            row.geometry = shapely.Point(
                [self._coordinate(key, cells[key], self.columns[key]) for key in keys]
            )
            row.in_degrees = keys[0] == "longitude"
        if row.geometry and self._x_is_north and not row.in_degrees and "easting" not in keys:
            row.geometry = swapped(row.geometry)

    def _from_one_cell(self, row: Record, text: str) -> None:
        column = self.columns["coordinates"]
        try:
            halves = pair(text)
        except GeoriskError as error:
            raise CellError(column, text, reason(error)) from None
        row.in_degrees = any(sign.isalpha() or sign == "°" for sign in text)
        if not row.in_degrees:
            first, second = (self._coordinate("x", half, column) for half in halves)
            row.in_degrees = self._pairs_are_degrees and max(abs(first), abs(second)) <= 180
            row.geometry = shapely.Point(first, second)
        if row.in_degrees:
            latitude, longitude = (
                self._coordinate(key, half, column)
                for key, half in zip(("latitude", "longitude"), halves, strict=True)
            )
            row.geometry = shapely.Point(longitude, latitude)

    def _coordinate(self, key: str, cell: Any, column: Column) -> float:
        if key not in _HEMISPHERES:
            return float(self._cells.value(cell, column, float))
        try:
            return degrees(cell, _HEMISPHERES[key])
        except GeoriskError as error:
            raise CellError(column, cell, reason(error)) from None
