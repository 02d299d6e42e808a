"""Zones cut into triangles, which can be halved where the field needs a closer look."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from georisk import jit
from georisk.consequences.shape import Array
from georisk.field.kernel import Indices

_MOST_VERTICES = 32
_SMALLEST_PATCH_M = 1.0


@dataclass(frozen=True)
class Triangles:
    corners: Array
    """By triangle, corner and axis."""
    zone: Indices
    share: Array
    """Of its zone's area."""

    @classmethod
    def of(cls, zones: Sequence[BaseGeometry]) -> "Triangles":
        """A zone that is a point becomes one triangle of no size."""
        geometries = np.array(zones, dtype=object)
        areas_m2 = shapely.area(geometries)
        polygons, points = np.flatnonzero(areas_m2 > 0), np.flatnonzero(areas_m2 == 0)
        is_simple = shapely.get_num_coordinates(geometries) <= _MOST_VERTICES
        patches = [
            (patch, zone)
            for zone in polygons.tolist()
            for patch in ((geometries[zone],) if is_simple[zone] else _patches(geometries[zone]))
        ]
        pieces, patch_of = shapely.get_parts(
            shapely.constrained_delaunay_triangles([patch for patch, _ in patches]), return_index=True
        )
        owner = np.array([zone for _, zone in patches], dtype=np.int64)[patch_of]
        return cls(
            np.concatenate(
                [
                    shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3],
                    np.repeat(shapely.get_coordinates(geometries[points])[:, None], 3, axis=1),
                ]
            ),
            np.r_[owner, points],
            np.r_[shapely.area(pieces) / areas_m2[owner], np.ones(len(points))],
        )

    def __len__(self) -> int:
        return len(self.zone)

    def __getitem__(self, chosen: Indices | NDArray[np.bool_]) -> "Triangles":
        chosen = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return Triangles(self.corners.take(chosen, axis=0), self.zone[chosen], self.share[chosen])

    def __add__(self, other: "Triangles") -> "Triangles":
        return Triangles(
            np.concatenate([self.corners, other.corners]),
            np.concatenate([self.zone, other.zone]),
            np.concatenate([self.share, other.share]),
        )

    @cached_property
    def circles(self) -> tuple[Array, Array, Array]:
        """The x and y of each centroid, and the radius about it that holds the triangle."""
        found = np.empty((3, len(self)))
        _circles(np.ascontiguousarray(self.corners), found)
        return found[0], found[1], found[2]

    def near(self, bounds: Sequence[float], within_m: float) -> Indices:
        """All that come so near to a box, and some more."""
        (west, south, east, north), (order, x, y, radius_m, widest_m) = bounds, self._from_the_west
        some = slice(*np.searchsorted(x, [west - within_m - widest_m, east + within_m + widest_m]))
        x, y, reach_m = x[some], y[some], radius_m[some] + within_m
        gap_x, gap_y = x - np.clip(x, west, east), y - np.clip(y, south, north)
        return np.sort(order[some][gap_x * gap_x + gap_y * gap_y <= reach_m * reach_m])

    @cached_property
    def _from_the_west(self) -> tuple[Indices, Array, Array, Array, float]:
        x, y, radius_m = self.circles
        order = np.argsort(x)
        return order, x[order], y[order], radius_m[order], float(radius_m.max(initial=0)) + 1

    def halved(self) -> "Triangles":
        """Each cut across its longest side. The new point is the first corner of both halves."""
        corners = np.empty((2 * len(self), 3, 2))
        _halve(np.ascontiguousarray(self.corners), corners)
        return Triangles(corners, np.repeat(self.zone, 2), np.repeat(self.share / 2, 2))


@jit.loop
def _circles(corners: Array, found: Array) -> None:
    for index in range(len(corners)):
        own, square = corners[index], 0.0
        x = own[0, 0] + ((own[1, 0] - own[0, 0]) + (own[2, 0] - own[0, 0])) / 3
        y = own[0, 1] + ((own[1, 1] - own[0, 1]) + (own[2, 1] - own[0, 1])) / 3
        for corner in range(3):
            dx, dy = own[corner, 0] - x, own[corner, 1] - y
            square = max(square, dx * dx + dy * dy)
        found[0, index], found[1, index], found[2, index] = x, y, math.sqrt(square)


@jit.loop
def _halve(corners: Array, halves: Array) -> None:
    for index in range(len(corners)):
        own, apex, longest = corners[index], 0, -1.0
        for corner in range(3):
            dx = own[(corner + 1) % 3, 0] - own[(corner + 2) % 3, 0]
            dy = own[(corner + 1) % 3, 1] - own[(corner + 2) % 3, 1]
            if dx * dx + dy * dy > longest:
                apex, longest = corner, dx * dx + dy * dy
        for axis in range(2):
            top, left, right = own[apex, axis], own[(apex + 1) % 3, axis], own[(apex + 2) % 3, axis]
            first, second = halves[2 * index], halves[2 * index + 1]
            first[0, axis] = second[0, axis] = (left + right) / 2
            first[1, axis], first[2, axis], second[1, axis], second[2, axis] = top, left, right, top


def _patches(polygon: BaseGeometry) -> Iterator[BaseGeometry]:
    """A finely drawn outline would give thousands of long needles, so it is first cut into simple parts."""
    west, south, east, north = polygon.bounds
    is_small = max(east - west, north - south) < _SMALLEST_PATCH_M
    if is_small or shapely.get_num_coordinates(polygon) <= _MOST_VERTICES:
        yield polygon
        return
    x, y = (west + east) / 2, (south + north) / 2
    quarters = shapely.box([west, x, west, x], [south, south, y, y], [x, east, x, east], [y, y, north, north])
    for part in shapely.get_parts(shapely.intersection(polygon, quarters)):
        if part.area:
            yield from _patches(part)
