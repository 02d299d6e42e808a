"""Compiled loops over points: their distance from a polygon, and a sum over a row of sources."""

import math

import numpy as np
import shapely
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry

from georisk import jit
from georisk.consequences.lines import edges_of, segments
from georisk.physics.constants import Array

_TILE = 256
_KNOTS = 8000
_FARTHEST_M = 1e5

KNOTS_M = np.linspace(0, 1, _KNOTS + 1) ** 4 * _FARTHEST_M
"""Close together near a flame, and found by two square roots."""


@jit.inner
def signed_distances(x: Array, y: Array, edges: Array, distances: Array) -> None:
    """Distances to a polygon's outline, negative inside it."""
    for i in range(len(x)):
        distances[i] = np.inf
    for edge in range(len(edges)):
        x0, y0, x1, y1 = edges[edge, 0], edges[edge, 1], edges[edge, 2], edges[edge, 3]
        run, rise = x1 - x0, y1 - y0
        per_length_squared, slope = 1 / (run * run + rise * rise), run / rise
        for i in range(len(x)):
            dx, dy = x[i] - x0, y[i] - y0
            along = min(max((dx * run + dy * rise) * per_length_squared, 0.0), 1.0)
            off_x, off_y = dx - along * run, dy - along * rise
            squared = min(abs(distances[i]), off_x * off_x + off_y * off_y)
            # The sign turns with each edge that a ray to the east crosses.
            crosses = ((y0 > y[i]) != (y1 > y[i])) & (dx < slope * dy)
            distances[i] = math.copysign(squared, -distances[i] if crosses else distances[i])
    for i in range(len(x)):
        distances[i] = math.copysign(math.sqrt(abs(distances[i])), distances[i])


@jit.loop
def depths(x: Array, y: Array, edges: Array, found: Array) -> None:
    """Distances to a polygon's outline, positive inside it."""
    for first in range(0, len(x), _TILE):
        tile = slice(first, first + _TILE)
        signed_distances(x[tile], y[tile], edges, found[tile])
    for i in range(len(x)):
        found[i] = -found[i]


def distances_m(ground: BaseGeometry, x: Array, y: Array) -> Array:
    """From a point, some lines or a polygon, as `shapely.distance` has them but far faster."""
    if isinstance(ground, Point):
        ((centre_x, centre_y),) = shapely.get_coordinates(ground)
        from_centre_m: Array = np.sqrt((x - centre_x) ** 2 + (y - centre_y) ** 2)
        return from_centre_m
    found, is_solid = np.empty(len(x)), ground.area > 0
    edges = edges_of(ground) if is_solid else np.hstack(segments(ground))
    depths(np.array(x, dtype=float), np.array(y, dtype=float), edges, found)
    return np.maximum(-found, 0.0) if is_solid else np.abs(found)


@jit.loop
def add_sources(
    x: Array,
    y: Array,
    shift: Array,
    centres: Array,
    radius: float,
    values: Array,
    sides: Array,
    places: Array,
    total: Array,
) -> None:
    """Adds each source's value at the distance from its edge, as the field's kernel does with a shift.

    `values` has a row at `KNOTS_M` for outside a source's wedge, and one for inside. `sides` has the unit
    vectors that point into the wedge from its two sides. `places` is room for a tile.
    """
    for first in range(0, len(x), _TILE):
        tile = slice(first, first + _TILE)
        xs, ys, shifts, sums = x[tile], y[tile], shift[tile], total[tile]
        for source in range(len(centres)):
            centre_x, centre_y = centres[source, 0], centres[source, 1]
            # The roots come first, in a loop with no branches, which the compiler can vectorise.
            for i in range(len(xs)):
                dx, dy = xs[i] - centre_x, ys[i] - centre_y
                gap = max(math.sqrt(dx * dx + dy * dy) + shifts[i] - radius, 0.0)
                places[i] = min(math.sqrt(math.sqrt(gap * (1 / _FARTHEST_M))) * _KNOTS, _KNOTS - 1)
            for i in range(len(xs)):
                dx, dy = xs[i] - centre_x, ys[i] - centre_y
                depth = min(dx * sides[0, 0] + dy * sides[0, 1], dx * sides[1, 0] + dy * sides[1, 1])
                value = _between(values, np.uint64(depth >= 0), places[i])
                if abs(depth) < abs(shifts[i]):
                    other = _between(values, np.uint64(depth < 0), places[i])
                    value = min(value, other) if shifts[i] > 0 else max(value, other)
                sums[i] += value


@jit.inner
def _between(values: Array, row: np.uint64, place: float) -> float:
    knot = np.uint32(np.int32(place))
    return float(values[row, knot] + (place - knot) * (values[row, knot + np.uint32(1)] - values[row, knot]))
