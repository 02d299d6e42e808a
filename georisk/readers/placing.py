"""Puts the rows' geometry on the ground, in metres."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from georisk.errors import GeoriskError, Origin
from georisk.messages import Message, reason
from georisk.readers.gis.systems import ORDER, SiteSystem, check_place
from georisk.readers.inbox import Inbox, Row
from georisk.site.drawing import Drawing
from georisk.site.frame import WGS84, Array, DatumShift, Frame, Move, affine, frame_at, inverse, moved

SOURCES = ("equipment", "scenario")
BURNING = (*SOURCES, "building", "burning_object")

_THE_SITE = Message("the site")


def place(rows: Sequence[Row], system: SiteSystem, site_file: Origin, inbox: Inbox) -> Frame | None:
    """Moves each geometry to the ground. None where the site's place cannot be told."""
    if (crs := system.crs) is None:
        return Frame()
    groups: dict[tuple[str, int], list[Row]] = {}
    for row in (row for row in rows if row.geometry is not None):
        groups.setdefault((row.origin.file, id(row.crs)), []).append(row)
    try:
        lonlat = {
            id(row): each
            for group in groups.values()
            for row, each in zip(group, _lonlat(group, group[0].crs or crs, site_file, inbox), strict=True)
        }
        if not (located := [row for row in rows if row.geometry is not None]):
            return None
        lon, lat = _middle(
            np.array([lonlat[id(row)] for row in [r for r in located if r.role in BURNING] or located])
        )
        x, y = Transformer.from_crs(WGS84, crs, always_xy=True).transform(lon, lat)
        if all(row.crs is not None for row in located) and (doubt := check_place(crs, x, y, _THE_SITE)):
            inbox.warnings.append(site_file.says(doubt))
        frame = replace(frame_at(crs, x, y), is_plan=system.is_plan)
        assert frame.to_wgs84 is not None
        inbox.note_shift(site_file, crs, frame.to_wgs84, is_a_layer=False)
        for group in groups.values():
            if group := [row for row in group if row.geometry is not None]:
                _move(group, moves(group[0].crs, frame, Origin(group[0].origin.file), inbox)[0], inbox)
    except (GeoriskError, ProjError) as error:
        inbox.errors.append(site_file.says(placing_reason(error)))
        return None
    return frame


def placing_reason(error: GeoriskError | ProjError) -> Message:
    if isinstance(error, GeoriskError):
        return reason(error)
    return Message("its coordinates cannot be converted. Check crs. PROJ says: {cause}", cause=reason(error))


def moves(crs: CRS | None, frame: Frame, file: Origin, inbox: Inbox) -> tuple[Move, Move]:
    """From a file's system to the ground, and back. None is the site's own."""
    if crs is None or frame.crs is None or crs == frame.crs:
        return frame.to_ground, frame.from_ground
    shift = DatumShift.best(crs, frame.crs, *frame.lonlat)
    inbox.note_shift(file, crs, shift)

    def there(x: Array, y: Array) -> tuple[Array, Array]:
        return frame.to_ground(*shift.transformer.transform(x, y))

    def back(x: Array, y: Array) -> tuple[Array, Array]:
        return shift.transformer.transform(*frame.from_ground(x, y), direction="INVERSE")

    return there, back


def first_drawing(frame: Frame, inbox: Inbox) -> Drawing | None:
    if not inbox.drawings:
        return None
    source = inbox.drawings[0]
    to_crs, undo = moves(source.crs, frame, Origin(source.file), inbox)[1], affine(inverse(source.to_crs))

    def from_ground(x: Array, y: Array) -> tuple[Array, Array]:
        east, north = to_crs(x, y)
        return undo(north, east) if source.x_is_north else undo(east, north)

    return Drawing(source.file, source.units, from_ground)


def _middle(points: Array) -> tuple[float, float]:
    """An actual one: a mean would be dragged away by one item with swapped axes."""
    x, y = points[np.argmin(np.abs(points - np.median(points, axis=0)).sum(axis=1))].tolist()
    return x, y


def _lonlat(rows: list[Row], crs: CRS, site_file: Origin, inbox: Inbox) -> list[tuple[float, float]]:
    """Roughly where each row is on the earth. A row that is nowhere is reported and loses its geometry."""
    points, owner = shapely.get_coordinates([row.geometry for row in rows], return_index=True)
    to_wgs84 = Transformer.from_crs(crs, WGS84, always_xy=True)
    lon, lat = to_wgs84.transform(points[:, 0], points[:, 1])
    first, file = np.searchsorted(owner, np.arange(len(rows))), Origin(rows[0].origin.file)
    whose = _THE_SITE if file == site_file else Message("its content")
    try:
        if doubt := check_place(crs, *_middle(points[first]), whose):
            inbox.warnings.append(file.says(doubt))
    except GeoriskError as error:
        inbox.errors.append(file.says(reason(error)))
        for row in rows:
            row.drop_geometry()
    impossible = ~((np.abs(lon) <= 360) & (np.abs(lat) <= 90))
    for index, (x, y) in dict(zip(owner[impossible].tolist(), points[impossible], strict=True)).items():
        if rows[index].geometry is not None:
            text = Message(
                '({x:.10g} {y:.10g}) is no place in "{crs}". {remedy}', x=x, y=y, crs=crs.name, remedy=ORDER
            )
            inbox.refuse_geometry(rows[index], text)
    return list(zip(lon[first].tolist(), lat[first].tolist(), strict=True))


def _move(rows: list[Row], to_ground: Move, inbox: Inbox) -> None:
    geometries = moved(np.array([row.geometry for row in rows]), to_ground)
    points, owner = shapely.get_coordinates(geometries, return_index=True)
    lost = set(owner[~np.isfinite(points).all(axis=1)].tolist())
    with np.errstate(invalid="ignore"):
        valid = shapely.is_valid(geometries)
    for index, row in enumerate(rows):
        if index in lost:
            text = Message("it lies on another side of the earth than the site. {remedy}", remedy=ORDER)
            inbox.refuse_geometry(row, text)
        elif not valid[index]:
            inbox.refuse_geometry(row, Message("its outline touches itself once it is projected. Redraw it."))
        else:
            row.geometry = geometries[index]
