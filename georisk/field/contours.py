"""Iso-risk contours, found from the field itself and never from a raster."""

import math
from collections.abc import Iterable
from functools import partial

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from georisk.consequences.shape import Array
from georisk.field.field import Field
from georisk.field.kernel import Indices
from georisk.field.marching import Inside, rings
from georisk.field.quadtree import sketch_of
from georisk.messages import Message
from georisk.parallel import on_threads
from georisk.progress import Progress, silent, tracked

ROUNDING = 1e-9
"""Sums that differ by less than this share are equal: 7e-6 + 3e-6 does reach 1e-5."""

# A cell's diagonal and the simplification together stay under 1 m, or 0.2 % of the distance.
_CELL_M = 0.5
_CELL_PER_DISTANCE = 0.001
# Cells of this size find their distance from the sources, and their parts take it over.
_MEASURED_CELL_M = 256.0
_SIMPLIFY_M = 0.05
# A cell whose corners agree may still hide a sliver or a speck, and is cut finer.
_FINER = 16
_MOST_FINER_CELLS = 100_000
_FINEST_SQUARE_M = 16.0
_UNIT_M = _CELL_M / _FINER
# Levels that meet on one jump are kept this far apart, so that rounding cannot make them cross.
_NESTING_M = 0.01


def contours(field: Field, levels: Iterable[float], progress: Progress = silent) -> dict[float, BaseGeometry]:
    """For each level that is reached, from the lowest up: the ground where the risk is at least that."""
    found: dict[float, BaseGeometry] = {}
    if not field.cores:
        return found
    sources = shapely.STRtree(field.cores)
    outer = None
    levels = sorted(set(levels))
    grounds = on_threads(partial(_ground_above, sources), field, [level * (1 - ROUNDING) for level in levels])
    for level, ground in zip(tracked(levels, Message("Tracing contours"), progress), grounds, strict=True):
        if outer is not None:
            ground = polygons_of(ground.intersection(outer.buffer(-_NESTING_M)))
        if not ground.is_empty:
            found[level] = ground
        outer = ground
    return found


def polygons_of(geometry: BaseGeometry) -> BaseGeometry:
    """A geometry's polygons, without any stray points and lines."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    parts = parts[shapely.area(parts) > 0]
    return parts[0] if len(parts) == 1 else shapely.MultiPolygon(list(parts))


def _ground_above(sources: shapely.STRtree, whole: Field, threshold: float) -> BaseGeometry:
    west, south, east, north = whole.bounds
    field = sketch_of(whole, (west - 1, south - 1, east + 1, north + 1), _FINEST_SQUARE_M, seamless=True)
    origin = np.floor([west, south]) - 1

    def inside(x: Array, y: Array) -> NDArray[np.bool_]:
        return field.at(origin[0] + x * _UNIT_M, origin[1] + y * _UNIT_M) >= threshold

    size = 2 ** math.ceil(math.log2((max(east - west, north - south) + 3) / _UNIT_M))
    x, y = np.zeros(1, np.int64), np.zeros(1, np.int64)
    cells, distance_m = [], np.zeros(1)
    while len(x):
        centres = origin + (np.column_stack([x, y]) + size / 2) * _UNIT_M
        radius_m = np.full(len(x), size * _UNIT_M * math.sqrt(0.5))
        crossed = field.at_most(centres[:, 0], centres[:, 1], radius_m) >= threshold
        crossed[crossed] = (
            field.at_least(centres[crossed, 0], centres[crossed, 1], radius_m[crossed]) < threshold
        )
        x, y, distance_m = x[crossed], y[crossed], distance_m[crossed]
        if size * _UNIT_M == _MEASURED_CELL_M:
            nearest = sources.query_nearest(
                shapely.points(centres[crossed]), return_distance=True, all_matches=False
            )
            distance_m = nearest[1] - radius_m[0]
        done = _is_done(x, y, size, np.maximum(_CELL_M, _CELL_PER_DISTANCE * distance_m), inside)
        cells.append(np.stack([x[done], y[done], np.full(done.sum(), size)]))
        size, distance_m = size // 2, np.repeat(distance_m[~done], 4)
        x = (x[~done, None] + size * np.array([0, 1, 0, 1])).ravel()
        y = (y[~done, None] + size * np.array([0, 0, 1, 1])).ravel()

    x, y, sizes = np.concatenate(cells, axis=1)
    outlines = [shapely.LinearRing(ring * _UNIT_M) for ring in rings(x, y, sizes, inside)] if len(x) else []
    if not outlines:
        return shapely.MultiPolygon()
    ground = shapely.build_area(shapely.MultiLineString(outlines)).simplify(_SIMPLIFY_M)
    ground = shapely.transform(ground, lambda points: points + origin)
    return polygons_of(shapely.make_valid(ground, method="structure"))


def _is_done(x: Indices, y: Indices, size: int, allowed_m: Array, inside: Inside) -> NDArray[np.bool_]:
    finest = size * _UNIT_M * _FINER <= allowed_m
    small = (size * _UNIT_M <= allowed_m) & ~finest
    corners_x = (x[small, None] + size * np.array([0.0, 1, 0, 1])).ravel()
    corners_y = (y[small, None] + size * np.array([0.0, 0, 1, 1])).ravel()
    agree = inside(corners_x, corners_y).reshape(-1, 4).sum(axis=1) % 4 == 0
    if agree.sum() <= max(_MOST_FINER_CELLS, 4 * (~agree).sum()):
        small[small] = ~agree
    return finest | small
