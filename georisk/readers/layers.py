"""Rows of the site's lists that come from other files."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely
from pyproj import CRS
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError, Origin
from georisk.language import term
from georisk.messages import Key, Message, joined, quoted, reason
from georisk.readers.files import local_file, local_path
from georisk.readers.formats import read_records
from georisk.readers.geometry import are_sound, checked, swapped
from georisk.readers.gis.systems import SiteSystem
from georisk.readers.inbox import DrawingSource, Inbox, Row
from georisk.readers.keys import shown
from georisk.readers.layer import Layer, defaults_origin
from georisk.readers.records import Record, Records, filtered, row_place
from georisk.readers.tables.cells import Cells
from georisk.readers.tables.headings import columns_note
from georisk.readers.tables.origins import RowOrigin
from georisk.readers.tables.places import PlaceColumns
from georisk.readers.tables.sheets import shown_cell
from georisk.site.base import Model
from georisk.site.equipment.base import Equipment
from georisk.site.equipment.vessels import Burst
from georisk.site.frame import crs_note, extent_note, name_of, parse_crs
from georisk.vocabulary import words

# Above this a coordinate has a zone's number in it, or a false origin, which shows a swap.
_TELLING_COORDINATE = 1e6
_CAPTION_AMONG = 3
_RIVALS = (("contents_m3", "fill"), ("pressure_gauge_kpa", "pressure_abs_kpa"), Burst.BURST_KEYS)


def read_layer(layer: Layer, origin: Origin, system: SiteSystem, inbox: Inbox) -> list[Row]:
    """Raises GeoriskError where the file as a whole cannot be used."""
    path = local_path(layer.path, inbox)
    records = read_records(local_file(path, inbox), layer, with_geodata=not system.is_plan)
    return _Reading(layer, origin, records, inbox.name_of(path), inbox).rows(system)


class _Reading:
    def __init__(self, layer: Layer, origin: Origin, records: Records, file: str, inbox: Inbox) -> None:
        self._layer, self._origin, self._records, self._inbox = layer, origin, records, inbox
        part = records.part
        self._file = Origin(joined([file, _part_place(*part)], ", ") if part else file)
        self._name = f"{file} {part[1]}" if part else file
        self._in_defaults = defaults_origin(origin)
        if not records.rows:
            raise GeoriskError(
                Message(
                    "it has no rows, only texts. Export it again, or remove the layer."
                    if records.drawing_units
                    else "it has no rows. Export it again, or remove the layer."
                )
            )
        self._chosen = filtered(records, layer.where) if layer.where else records.rows
        if not self._chosen:
            raise GeoriskError(
                Message(
                    "{key} is {value}, which keeps no row. Correct it.",
                    key=Key("where"),
                    value=shown(layer.where),
                )
            )
        for row in self._chosen if records.is_table and len(records.columns) >= _CAPTION_AMONG else ():
            if (
                len(cells := [each for each in row.cells.values() if each is not None]) == 1
                and layer.place_keys
                and "(" not in str(cells[0])
            ):
                raise GeoriskError(
                    Message(
                        "row {row} has only {cell}. Delete it if it is a caption.",
                        row=row.number,
                        cell=shown_cell(cells[0]),
                    )
                )
        self._cells = Cells(layer, records, self._chosen)
        self._places: PlaceColumns | None = None
        self._defaulted: Counter[str] = Counter()
        self._circles = 0

    def rows(self, system: SiteSystem) -> list[Row]:
        layer, records, chosen = self._layer, self._records, self._chosen
        if layer.place_keys:
            self._find_places(system)
        geometries = np.array([each.geometry if layer.place_keys else None for each in chosen], dtype=object)
        rows = [
            self._row(each, is_sound) for each, is_sound in zip(chosen, are_sound(geometries), strict=True)
        ]
        taken = Message(
            "{format}; {taken} of {count} rows as {role}",
            format=records.format,
            taken=len(rows),
            count=len(records.rows),
            role=term(layer.role),
        )
        self._inbox.note(self._file, taken, *records.notes)
        for in_degrees in (False, True):
            alike = [
                row
                for row, each in zip(rows, chosen, strict=True)
                if row.geometry and each.in_degrees == in_degrees
            ]
            if alike:
                self._set_system(alike, in_degrees, system)
        self._report()
        return _as_trees(rows) if layer.role == "tree" else rows

    def _find_places(self, system: SiteSystem) -> None:
        layer, chosen = self._layer, self._chosen
        if any(each.geometry is not None or each.fault for each in self._records.rows):
            for record in chosen if layer.x_is_north else ():
                record.geometry = swapped(record.geometry)
            return
        stated = parse_crs(layer.crs) if layer.crs else None
        in_degrees = bool(stated and stated.is_geographic) if layer.crs else not system.is_plan
        self._places = PlaceColumns(self._cells, bool(layer.x_is_north), in_degrees)
        if not self._places.columns:
            raise GeoriskError(
                Message(
                    "it has no geometry, and no columns of x and y, of latitude and longitude, or of WKT. "
                    "Name them in {key}. It has {headings}.",
                    key=Key("columns", typed=True),
                    headings=joined(map(quoted, self._records.columns), ", ") or Message("none"),
                )
            )
        self._places.fill(chosen)

    def _row(self, record: Record, is_sound: bool) -> Row:
        layer, model = self._layer, self._cells.model_of(record)
        values, errors, headings = self._cells.values(record, model)
        # A default is for rows that can use it: not a roof for a pipe, nor a fill beside contents.
        given = {*values, *errors}
        spared = {key for group in (model.ONE_OF, *_RIVALS) if given.intersection(group) for key in group}
        usable = [key for key in layer.defaults if key in model.file_keys() and key not in given | spared]
        values |= {key: layer.defaults[key] for key in usable}
        self._defaulted.update(usable)
        if record.is_circle and layer.role == "equipment" and "type" not in (*values, *errors):
            values["type"] = "tank"
            self._circles += 1

        label = ", ".join(filter(None, (shown(values.get("id", "")).strip('"'), record.entity)))
        place = row_place(record.number, label)
        name = {} if layer.role == "tree" else {"id": f"{self._name} row {record.number}"}
        row = Row(
            layer.role,
            RowOrigin(self._file.file, place, headings=headings),
            name | values,
            reported=set(errors),
        )
        row.origin_of = dict.fromkeys(usable, self._in_defaults)
        self._inbox.errors += map(row.origin.says, errors.values())
        if layer.place_keys:
            self._set_geometry(row, record, model, is_sound)
        return row

    def _set_geometry(self, row: Row, record: Record, model: type[Model], is_sound: bool) -> None:
        geometry, repair = record.geometry, None
        try:
            if record.fault:
                raise GeoriskError(record.fault)
            if geometry is None:
                return
            if not is_sound:
                geometry, repair = checked(geometry, repair=True)
            if (fitted := _fitted(geometry, model)) is not geometry:
                geometry, repair = checked(fitted, repair=True)
            if geometry.geom_type == "LineString" and self._layer.role != "equipment":
                gap = math.dist(geometry.coords[0], geometry.coords[-1])
                raise GeoriskError(
                    Message(
                        "it is a line, whose ends are {gap:.3g} apart. Join and close its outline.", gap=gap
                    )
                )
        except GeoriskError as error:
            self._inbox.refuse_geometry(row, reason(error))
            return
        row.geometry = geometry
        if repair or record.was_open:
            self._inbox.warnings.append(
                row.origin.says(repair or Message("its ring was open, and was repaired by closing it."))
            )

    def _set_system(self, rows: list[Row], in_degrees: bool, system: SiteSystem) -> None:
        layer, records = self._layer, self._records
        points = shapely.get_coordinates([row.geometry for row in rows])
        crs: CRS | None
        if in_degrees:
            crs = system.for_degrees(layer.crs)
        elif records.crs_fault and not layer.crs:
            raise GeoriskError(records.crs_fault)
        else:
            crs = system.for_file(layer.crs, records.crs, points, records.means_degrees)
            self._inbox.warnings += map(self._file.says, self._doubts(crs, points, system))
        for row in rows:
            row.crs = crs
        why = Message("as given" if layer.crs else "the file's own" if records.crs else "as it names none")
        self._inbox.note(self._file, joined([crs_note(crs), why], ", "), extent_note(points))
        if records.drawing_units:
            source = DrawingSource(
                self._file.file, records.drawing_units, records.from_drawing, bool(layer.x_is_north), crs
            )
            self._inbox.drawings.append(source)

    def _doubts(self, crs: CRS | None, points: Any, system: SiteSystem) -> Iterator[Message]:
        layer, records, places = self._layer, self._records, self._places
        if layer.crs and records.crs and not (crs and crs.equals(records.crs, ignore_axis_order=True)):
            yield Message('it names "{name}", but is read in the layer\'s crs.', name=name_of(records.crs))
        if not (crs or layer.crs or system.is_plan or records.is_table or records.drawing_units):
            yield Message(
                "it names no crs, so it is taken to be in the site's. Give the layer's {key}.",
                key=Key("crs", typed=True),
            )
        in_metres = not ((own := crs or system.crs) and own.is_geographic)
        may_be_swapped = in_metres and layer.x_is_north is None and np.abs(points).max() < _TELLING_COORDINATE
        if may_be_swapped and places and "x" in places.used and not "".join(records.columns).isascii():
            yield Message(
                "X is read as east, but surveyors write X for north. Give x_is_north = true or false."
            )

    def _report(self) -> None:
        layer, records, inbox, cells = self._layer, self._records, self._inbox, self._cells
        used = [*cells.used, *(self._places.columns.values() if self._places else ())]
        if renamed := [each for each in used if words(each.heading) != words(each.key)]:
            inbox.note(self._file, columns_note((each.heading, Key(each.key)) for each in renamed))
        for key, count in self._defaulted.items():
            text = Message(
                "default {key} = {value} (rows: {count})",
                key=Key(key),
                value=shown(layer.defaults[key]),
                count=count,
            )
            inbox.note(self._file, text)
        if self._circles:
            inbox.note(self._file, Message('default type = "tank" for {count} circles', count=self._circles))

        texts = [*records.warnings, *filter(None, (each.doubt for each in used))]
        texts += (
            Message(
                "column {heading} means nothing for {count} of its rows, and is not used there.",
                heading=shown(heading),
                count=count,
            )
            for heading, count in cells.idle.items()
        )
        known = {*cells.known_headings, *(each.heading for each in used), *records.given_columns}
        in_where = (layer.where or "").casefold()
        if ignored := [each for each in records.columns if each not in known and not _names(in_where, each)]:
            texts.append(
                Message("columns that are not used: {headings}.", headings=joined(map(quoted, ignored), ", "))
            )
        inbox.warnings += map(self._file.says, texts)
        if idle := [Key(key) for key in layer.defaults if key not in self._defaulted]:
            text = Message("defaults that no row takes: {keys}.", keys=joined(idle, ", "))
            inbox.warnings.append(self._origin.says(text))
        left_out = inbox.rows_left_out.setdefault(self._file.file, {record.number for record in records.rows})
        left_out -= {record.number for record in self._chosen}


def _part_place(kind: str, name: str) -> Message:
    return Message("sheet {name}" if kind == "sheet" else "layer {name}", name=shown(name))


def _names(where: str, column: str) -> bool:
    return bool(re.search(rf"(?<![\w:]){re.escape(column.casefold())}(?![\w:])", where))


def _fitted(geometry: BaseGeometry, model: type[Model]) -> BaseGeometry:
    """A closed line is an outline, unless it is a pipe."""
    if issubclass(model, Equipment) and model.IS_LINE:
        return geometry.boundary if geometry.geom_type == "Polygon" and geometry.area else geometry
    is_ring = geometry.geom_type == "LineString" and geometry.is_closed and len(geometry.coords) > 3
    return shapely.Polygon(geometry.coords) if is_ring else geometry


def _as_trees(branches: Sequence[Row]) -> list[Row]:
    trees: dict[Any, Row] = {}
    for branch in branches:
        name = {"id": branch.values.pop("id")} if "id" in branch.values else {}
        tree = trees.setdefault(str(name), Row("tree", branch.origin, name | {"branches": []}))
        tree.values["branches"].append(branch.values)
    return list(trees.values())
