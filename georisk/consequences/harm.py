"""A harm: a shape, lethality against the distance from it, and sometimes sectors."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry

from georisk.consequences.lines import Route, split_lines
from georisk.consequences.profile import Profile
from georisk.method.edition import People as People
from georisk.physics.constants import Array as Array
from georisk.physics.constants import Floats

EDGE_M = 1e-6
"""A point this near a shape is on it, so that rounding cannot move a wall's own line outside."""

ORIGIN = Point(0, 0)

_ARC_SEGMENTS = 64
_ROUTE_SAMPLES = 20_000
# Sectors are turned by a hair, so that a point on the line between two of them is in exactly one.
_TURN_DEG = 1e-8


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


@dataclass(frozen=True)
class Sector:
    """With the chance `share`, a wedge from the shape's centre has a profile of its own."""

    share: float
    towards_deg: float | None
    """Its middle, clockwise from the y axis; None for any direction alike."""
    width_deg: float
    profile: Profile
    name: str
    wind: int | None = None
    """The weather that makes it, if any does."""

    def pointing(self, towards_deg: float) -> "Sector":
        """In one accident, where it has no direction of its own."""
        return replace(self, towards_deg=towards_deg) if self.towards_deg is None else self

    @cached_property
    def edges_deg(self) -> tuple[float, float]:
        assert self.towards_deg is not None
        first, last = (round(self.towards_deg + side * self.width_deg / 2, 6) % 360 for side in (-1, 1))
        return (round(first, 6) - _TURN_DEG) % 360, (round(last, 6) - _TURN_DEG) % 360

    def covers(self, bearing_deg: Floats) -> Array:
        """The chance that the wedge holds a bearing."""
        if self.towards_deg is None:
            return np.full(np.shape(bearing_deg), self.width_deg / 360)
        return np.asarray((bearing_deg - self.edges_deg[0]) % 360 < self.width_deg, dtype=float)


@dataclass(frozen=True)
class Harm:
    shape: Shape
    profile: Profile | None
    """What it does outside the sectors."""
    certain_on: Shape | None = None
    """Ground where death is certain whatever the profile says: an explosion's own pool."""
    route: BaseGeometry | None = None
    """Lines along which it happens anywhere with equal chance. The shapes are then discs about `ORIGIN`."""
    sectors: tuple[Sector, ...] = ()
    """One accident has at most one of them. One that points anywhere is alone, with no profile beside."""

    @cached_property
    def profiles(self) -> list[Profile]:
        return list(dict.fromkeys(filter(None, (self.profile, *(each.profile for each in self.sectors)))))

    @property
    def reach_m(self) -> float:
        return max(profile.reach_m for profile in self.profiles)

    @property
    def radius_m(self) -> float:
        """How far it kills from the core of its shape, where the ground of certain death has that core."""
        certain_m = self.certain_on.margin_m if self.certain_on else 0.0
        return max(self.shape.margin_m + self.reach_m, certain_m) + EDGE_M

    @cached_property
    def extent_m(self) -> float:
        """How far it may kill from the centre of its shape."""
        shapes = (self.shape, self.certain_on or self.shape)
        corners = shapely.get_coordinates([shape.core for shape in shapes]) - self.shape.apex
        return float(np.hypot(*corners.T).max()) + self.radius_m

    @cached_property
    def points_anywhere(self) -> bool:
        return any(sector.towards_deg is None for sector in self.sectors)

    @property
    def way_shares(self) -> Array:
        """The chance of no sector, and then of each. A way is a position in this array."""
        shares = [sector.share for sector in self.sectors]
        return np.array([max(round(1 - sum(shares), 12), 0.0), *shares])

    def way_in(self, weather: int) -> int:
        ways = (way for way, sector in enumerate(self.sectors, start=1) if sector.wind in (None, weather))
        return next(ways, 0)

    def ways(self, weathers: int) -> NDArray[np.int64]:
        """`way_in` for each of so many weathers."""
        ways = np.zeros(weathers, np.int64)
        for way, sector in reversed(list(enumerate(self.sectors, start=1))):
            ways[slice(None) if sector.wind is None else sector.wind] = way
        return ways

    def for_people(self, people: People) -> "Harm":
        sectors = tuple(replace(each, profile=each.profile.for_people(people)) for each in self.sectors)
        return replace(self, profile=self.profile and self.profile.for_people(people), sectors=sectors)

    def covers(self, x: Array, y: Array) -> list[Array]:
        """For each sector, the chance that it holds the points. A jet with a direction holds its own hole."""
        bearing_deg = self.shape.bearing_deg(x, y) if self.sectors else np.zeros(0)
        covers = [sector.covers(bearing_deg) for sector in self.sectors]
        if self.profile or self.points_anywhere:
            return covers
        return [np.where(self.shape.from_core_m(x, y) == 0, 1.0, cover) for cover in covers]

    def lethality(self, x: Array, y: Array) -> Array:
        """By the formulas themselves, averaged over the sectors. On a route, the accident is at `ORIGIN`."""
        distance_m = self.shape.distance_m(x, y)
        by_profile = {profile: profile.lethality(distance_m) for profile in self.profiles}
        lethality, beside = np.zeros(len(x)), np.ones(len(x))
        for sector, cover in zip(self.sectors, self.covers(x, y), strict=True):
            chance = sector.share * cover
            lethality += chance * by_profile[sector.profile]
            beside -= chance
        if self.profile:
            lethality += np.maximum(beside, 0.0) * by_profile[self.profile]
        return np.where(self.is_certain(x, y), 1.0, lethality)

    def is_certain(self, x: Array, y: Array) -> NDArray[np.bool_]:
        return np.asarray(self.certain_on is not None and self.certain_on.distance_m(x, y) == 0)

    def mean_along_route(self, x: float, y: float) -> float:
        """Lethality by the formulas themselves, averaged over the leaks."""
        assert self.route is not None
        radius_m = 1.01 * self.radius_m
        near, _ = split_lines(self.route, shapely.box(x - radius_m, y - radius_m, x + radius_m, y + radius_m))
        if not near.length:
            return 0.0
        route = Route(near)
        along = (np.arange(_ROUTE_SAMPLES) + 0.5) / _ROUTE_SAMPLES
        offsets, right = (x, y) - route.points(along), route.rights(along)
        # A sector's edge may run along the pipe. As in the field, its own line counts as its right side.
        across_m = np.sum(offsets * right, axis=1)
        offsets += right * np.where(np.abs(across_m) < EDGE_M, EDGE_M - across_m, 0.0)[:, None]
        return float(self.lethality(offsets[:, 0], offsets[:, 1]).mean() * near.length / self.route.length)
