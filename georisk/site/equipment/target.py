"""An item as something that a neighbour's accident can light."""

import math
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from georisk.physics.constants import Array


@dataclass(frozen=True, eq=False)
class Body:
    """The ground within a radius of a straight line, which may be a point."""

    start: Array
    end: Array
    radius_m: float

    @classmethod
    def around(cls, centre: BaseGeometry, radius_m: float) -> Self:
        point = shapely.get_coordinates(centre)[0]
        return cls(point, point, radius_m)

    @classmethod
    def of_outline(cls, outline: BaseGeometry) -> Self:
        """The rectangle around it, with round ends."""
        if not outline.area:
            return cls.around(outline.centroid, 0.0)
        corners = shapely.get_coordinates(outline.minimum_rotated_rectangle)[:4]
        short, long = sorted(np.diff(corners[:3], axis=0), key=lambda side: math.hypot(*side))
        middle, half_axis = corners.mean(axis=0), long / 2 * (1 - math.hypot(*short) / math.hypot(*long))
        return cls(middle - half_axis, middle + half_axis, math.hypot(*short) / 2)


@dataclass(frozen=True)
class Target:
    body: Body | None
    """None for a line, which is lit stretch by stretch."""
    burns_as: Literal["surface", "rupture"] = "rupture"
    """A fire over the surface of its liquid, or its rupture lit at once. One that can burst does that."""
    is_lit_by_its_bund: bool = False
    """Whether `bund` escalation lights it."""
