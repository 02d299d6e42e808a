"""A population raster as residential zones, one for each cell that has people."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from georisk.errors import GeoriskError, Origin
from georisk.messages import Heading, Key, Message
from georisk.readers.files import local_path, note_hash
from georisk.readers.gis.rasters import crs_of, open_tiff
from georisk.readers.gis.systems import SiteSystem
from georisk.readers.inbox import Inbox, Row
from georisk.readers.layer import Layer, defaults_origin
from georisk.readers.limits import MOST_RASTER_CELLS, MOST_ROWS, within
from georisk.readers.placing import BURNING, moves
from georisk.site.frame import Array, Frame, Move, affine, crs_note, moved

_WITHIN = Key("within_km", typed=True)
_NEARER = Message("Give {key}, or a smaller one.", key=_WITHIN)
_CELLS_AT_ONCE = 4_000_000
_MOST_PEOPLE = 1e7
_FARTHEST_KM = 100
_M2 = {"people_per_ha": 1e4, "people_per_km2": 1e6}
# Less of a cell than this would put all its people on a sliver at the fence.
_LEAST_LEFT = 0.01


def read_population(
    layer: Layer, origin: Origin, site: list[Row], frame: Frame, system: SiteSystem, inbox: Inbox
) -> list[Row]:
    """`site` has the other rows, which are on the ground already, as these will be."""
    path = local_path(layer.path, inbox)
    note_hash(path, inbox)
    file = Origin(inbox.name_of(path))
    sources = shapely.GeometryCollection(
        [row.geometry for row in site if row.role in BURNING and row.geometry]
    )
    with open_tiff(path) as raster:
        if raster.count != 1 or raster.transform.is_identity:
            raise GeoriskError(
                Message("a population raster has one band and a place on the map, and this has not.")
            )
        crs = system.for_file(layer.crs, crs_of(raster), np.reshape(raster.bounds, (2, 2)), False)
        to_ground, from_ground = moves(crs, frame, file, inbox)
        near = sources.convex_hull.buffer(1000 * layer.within_km) if layer.within_km else None
        rows, columns, values = _filled_cells(raster, _window(raster, near, from_ground))
        corners = shapely.box(columns, rows, columns + 1, rows + 1)
        cells = moved(moved(corners, affine(raster.transform[:6])), to_ground)
    if near:
        kept = shapely.dwithin(cells, sources, 1000 * (layer.within_km or 0))
        rows, columns, values, cells = rows[kept], columns[kept], values[kept], cells[kept]
    if not len(cells):
        raise GeoriskError(Message("no cell of it has people here. Check its crs, and {key}.", key=_WITHIN))
    if not shapely.is_valid(cells).all():
        raise GeoriskError(
            Message("it reaches too far around the earth to be put beside the site. {remedy}", remedy=_NEARER)
        )
    if (gap_km := shapely.distance(cells, sources).min() / 1000) > _FARTHEST_KM:
        raise GeoriskError(
            Message(
                "its nearest people are {gap:.0f} km from the site. Check its crs, and the site's.",
                gap=gap_km,
            )
        )
    people = values * shapely.area(cells) / _M2[layer.cells] if layer.cells in _M2 else values
    inbox.note(
        file,
        Message("GeoTIFF; {people:.1f} people in {count} cells", people=people.sum(), count=len(cells)),
        Message("a cell is {size:.0f} m across", size=np.sqrt(shapely.area(cells).mean())),
        crs_note(crs),
        *([] if layer.cells else [Message('default cells = "people"')]),
    )
    if layer.within_km:
        text = Message(
            "people beyond {distance:g} km are not counted, by {key}.", distance=layer.within_km, key=_WITHIN
        )
        inbox.warnings.append(file.says(text))
    own_ground = shapely.union_all([row.geometry for row in site if row.role == "boundary" and row.geometry])
    inbox.warnings += map(file.says, _off_the_site(cells, people, own_ground))
    if on_sources := np.count_nonzero(shapely.intersects(cells, sources) & (people > 0)):
        text = Message(
            "{count} of its cells put people on the equipment. A {table} keeps them off the site.",
            count=on_sources,
            table=Heading("[[boundary]]"),
        )
        inbox.warnings.append(file.says(text))

    places = (
        Message("row {row} column {column}", row=row + 1, column=column + 1)
        for row, column in zip(rows.tolist(), columns.tolist(), strict=True)
    )
    in_defaults = dict.fromkeys(layer.defaults, defaults_origin(origin))
    return [
        Row(
            layer.role,
            Origin(file.file, place),
            layer.defaults | {"id": f"{path.name} {place}", "people": count},
            cell,
            origin_of=in_defaults,
            is_cell=True,
        )
        for place, cell, count in zip(places, cells, people.tolist(), strict=True)
        if count
    ]


def _window(raster: Any, near: Any, from_ground: Move) -> tuple[range, range]:
    rows, columns = range(raster.height), range(raster.width)
    if near:
        in_cells = moved(moved(near, from_ground), affine((~raster.transform)[:6]))
        if not np.isfinite(in_cells.bounds).all():
            raise GeoriskError(Message("the site is no place in its system. Check its crs."))
        left, top, right, bottom = (max(int(each), 0) for each in in_cells.buffer(2).bounds)
        rows, columns = rows[top : bottom + 1], columns[left : right + 1]
    within(len(rows) * len(columns), MOST_RASTER_CELLS, Message("cells"), _NEARER)
    return rows, columns


def _filled_cells(
    raster: Any, window: tuple[range, range]
) -> tuple[NDArray[np.int64], NDArray[np.int64], Array]:
    rows, columns = window
    found, count = [(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))], 0
    kind = np.dtype(raster.dtypes[0])
    # A type's greatest value is the usual mark of no data.
    most = min(np.iinfo(kind).max, _MOST_PEOPLE) if kind.kind in "iu" else _MOST_PEOPLE
    step = max(_CELLS_AT_ONCE // max(len(columns), 1), 1)
    for top in rows[::step] if columns else ():
        strip = ((top, min(top + step, rows.stop)), (columns.start, columns.stop))
        values = (
            raster.read(1, window=strip, masked=True).astype(float) * raster.scales[0] + raster.offsets[0]
        )
        values = np.ma.filled(values, np.nan)
        if len(bad := np.argwhere((values < 0) | (values >= most))):
            raise GeoriskError(
                Message(
                    "row {row}, column {column} holds {people:g} people. "
                    "If that means no data, set it as the nodata value.",
                    row=top + bad[0, 0] + 1,
                    column=columns.start + bad[0, 1] + 1,
                    people=values[*bad[0]],
                )
            )
        row, column = np.nonzero(values > 0)
        within(count := count + len(row), MOST_ROWS, Message("cells with people, or more"), _NEARER)
        found.append((row + top, column + columns.start, values[row, column]))
    row, column, values = (np.concatenate(each) for each in zip(*found, strict=True))
    return row, column, values


def _off_the_site(cells: NDArray[np.object_], people: Array, own_ground: Any) -> Iterator[Message]:
    """Nobody lives inside the boundary. A cell's people go to the rest of it, or else to the nearest cell."""
    cut = np.flatnonzero(shapely.intersects(cells, own_ground))
    rests = shapely.difference(cells[cut], own_ground)
    is_gone = shapely.area(rests) < _LEAST_LEFT * shapely.area(cells[cut])
    cells[cut[~is_gone]] = rests[~is_gone]
    if len(gone := cut[is_gone]):
        if not len(others := np.setdiff1d(np.arange(len(cells)), gone)):
            raise GeoriskError(Message("all its people are inside the site's boundary. Check both."))
        nearest = others[shapely.STRtree(cells[others]).nearest(shapely.centroid(cells[gone]))]
        yield Message(
            "{people:.1f} people inside the boundary are moved to the nearest cells.",
            people=people[gone].sum(),
        )
        np.add.at(people, nearest, people[gone])
        people[gone] = 0
    if np.any(~is_gone):
        yield Message(
            "the boundary cuts {count} cells, whose people are put in the part outside it.",
            count=np.sum(~is_gone),
        )
