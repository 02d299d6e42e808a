"""A pipe's route as straight pieces."""

from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from georisk.physics.constants import Array


def segments(lines: BaseGeometry) -> tuple[Array, Array]:
    """The starts and ends of the straight pieces of some lines."""
    vertices, line = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
    real = (line[:-1] == line[1:]) & np.any(vertices[:-1] != vertices[1:], axis=1)
    return vertices[:-1][real], vertices[1:][real]


@lru_cache(maxsize=1024)
def edges_of(polygon: BaseGeometry) -> Array:
    """A row of x and y at the start and at the end for each. There are none if it has no area."""
    return np.hstack(segments(polygon.boundary)) if polygon.area else np.zeros((0, 4))


def split_lines(lines: BaseGeometry, polygon: BaseGeometry) -> tuple[BaseGeometry, BaseGeometry]:
    """The parts inside and outside. Segments are cut one by one, so that pipes on one line all stay."""
    pieces = shapely.linestrings(np.stack(segments(lines), axis=1))

    def joined(cut: BaseGeometry) -> BaseGeometry:
        parts = shapely.get_parts(cut)
        return shapely.MultiLineString(list(parts[shapely.length(parts) > 1e-6]))

    return joined(shapely.intersection(pieces, polygon)), joined(shapely.difference(pieces, polygon))


class Route:
    """Places on some lines, as shares of their whole length."""

    def __init__(self, lines: BaseGeometry) -> None:
        self._starts, self._ends = segments(lines)
        lengths_m = np.hypot(*(self._ends - self._starts).T)
        self.length_m = float(lengths_m.sum())
        self.joints: Array = np.r_[0, np.cumsum(lengths_m) / self.length_m]

    def points(self, along: Array) -> Array:
        piece = self._piece(along)
        within = (along - self.joints[piece]) / np.diff(self.joints)[piece]
        points: Array = self._starts[piece] + (self._ends - self._starts)[piece] * within[:, None]
        return points

    def rights(self, along: Array) -> Array:
        """Unit vectors to the right of the line."""
        run, rise = (self._ends - self._starts)[self._piece(along)].T
        rights: Array = np.c_[rise, -run] / np.hypot(run, rise)[:, None]
        return rights

    def _piece(self, along: Array) -> NDArray[np.intp]:
        return np.searchsorted(self.joints[1:-1], along, side="right")


route_of = lru_cache(maxsize=256)(Route)
