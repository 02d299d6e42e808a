"""The ground on which an accident happens."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry

from georisk.physics.constants import Array as Array

EDGE_M = 1e-6
"""A point this near a shape is on it, so that rounding cannot move a wall's own line outside."""

ORIGIN = Point(0, 0)

_ARC_SEGMENTS = 64


@dataclass(frozen=True)
class Shape:
    """All ground within `margin_m` of a point or polygon. So discs and widened bunds are exact."""

    core: BaseGeometry
    margin_m: float = 0.0

    @cached_property
    def outline(self) -> BaseGeometry:
        return self.core.buffer(self.margin_m, quad_segs=_ARC_SEGMENTS) if self.margin_m else self.core

    @cached_property
    def centre(self) -> "Shape":
        return Shape(self.core if isinstance(self.core, Point) else self.outline.centroid)

    @cached_property
    def apex(self) -> tuple[float, float]:
        """The point from which sectors spread."""
        x, y = shapely.get_coordinates(self.centre.core)[0].tolist()
        return x, y

    @cached_property
    def radius_m(self) -> float:
        """Of the circle about its centre that holds it."""
        return float(np.hypot(*(shapely.get_coordinates(self.core) - self.apex).T).max()) + self.margin_m

    def from_core_m(self, x: Array, y: Array) -> Array:
        if isinstance(self.core, Point):
            return np.hypot(x - self.apex[0], y - self.apex[1])
        distance_m: Array = shapely.distance(self.core, shapely.points(x, y))
        return distance_m

    def distance_m(self, x: Array, y: Array) -> Array:
        return np.maximum(self.from_core_m(x, y) - self.margin_m - EDGE_M, 0.0)

    def bearing_deg(self, x: Array, y: Array) -> Array:
        """Clockwise from the y axis, from 0 to 360."""
        bearing_deg: Array = np.degrees(np.arctan2(x - self.apex[0], y - self.apex[1])) % 360
        return bearing_deg
