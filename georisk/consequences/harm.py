"""A harm: the chance of death around one accident, in every weather and direction that it can have."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, final

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from georisk.consequences.footprint import Footprint
from georisk.consequences.lines import Route, split_lines
from georisk.consequences.profile import Profile
from georisk.consequences.shape import EDGE_M, Shape
from georisk.messages import Message
from georisk.method.edition import Edition
from georisk.method.vulnerability import People
from georisk.physics.constants import Array, Floats

UPRIGHT = Message("upright flame")

_ROUTE_SAMPLES = 20_000
# Sectors are turned by a hair, so that a point on the line between two of them is in exactly one.
_TURN_DEG = 1e-8


@dataclass(frozen=True)
class Sector:
    """With the chance `share`, a wedge from the shape's centre has a profile of its own."""

    share: float
    towards_deg: float | None
    """Its middle, clockwise from the y axis; None for any direction alike."""
    width_deg: float
    profile: Profile
    name: Message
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
class InWind:
    """With the chance `share`, the accident meets that weather and has that footprint."""

    share: float
    wind: int
    footprint: Footprint


class _Ways:
    """A single accident goes one of a harm's ways: the usual one, which is 0, or one of its others."""

    @property
    def _others(self) -> Sequence[Sector | InWind]:
        raise NotImplementedError

    @property
    def has_other_ways(self) -> bool:
        return bool(self._others)

    @property
    def way_shares(self) -> Array:
        shares = [other.share for other in self._others]
        return np.array([max(round(1 - sum(shares), 12), 0.0), *shares])

    def way_in(self, weather: int) -> int:
        ways = (way for way, other in enumerate(self._others, start=1) if other.wind in (None, weather))
        return next(ways, 0)

    def ways(self, weathers: int) -> NDArray[np.int64]:
        """`way_in` for each of so many weathers."""
        ways = np.zeros(weathers, np.int64)
        for way, other in reversed(list(enumerate(self._others, start=1))):
            ways[slice(None) if other.wind is None else other.wind] = way
        return ways


@final
@dataclass(frozen=True)
class RadialHarm(_Ways):
    """Lethality against the distance from a shape. It is tabulated, and summed by compiled code."""

    shape: Shape
    profile: Profile | None
    """What it does outside the sectors."""
    certain_on: Shape | None = None
    """Ground where death is certain whatever the profile says: an explosion's own pool."""
    route: BaseGeometry | None = None
    """Lines along which it happens anywhere with equal chance. The shapes are then discs about `ORIGIN`."""
    sectors: tuple[Sector, ...] = ()
    """One accident has at most one of them. Either each has a wind of its own, or there is only a jet."""

    @property
    def _others(self) -> Sequence[Sector]:
        return self.sectors

    @property
    def edition(self) -> Edition:
        return self.profiles[0].edition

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
        """Every sum asks this first, so sectors that no sum could follow are refused here."""
        winds = {sector.wind for sector in self.sectors if sector.towards_deg is not None} - {None}
        if len(winds) == len(self.sectors):
            return False
        jet, *others = self.sectors
        if others or self.profile or jet.wind is not None or jet.share != 1:
            raise ValueError("sectors that no wind tells apart must each be a harm of their own")
        return jet.towards_deg is None

    @property
    def towards_deg(self) -> float | None:
        """A bearing in which it kills, unless any will do."""
        return None if self.profile else self.sectors[0].towards_deg

    def for_people(self, people: People) -> "RadialHarm | None":
        """None if it cannot harm them."""
        theirs = {each: own for each in self.profiles if (own := each.for_people(people))}
        if not theirs:
            return None
        if len(theirs) < len(self.profiles):
            raise ValueError("the profiles of one harm must kill by the same factors")
        sectors = tuple(replace(each, profile=theirs[each.profile]) for each in self.sectors)
        return replace(self, profile=self.profile and theirs[self.profile], sectors=sectors)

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


@final
@dataclass(frozen=True)
class FootprintHarm(_Ways):
    """A harm of any outline, which is worked out at each point. Along a pipe, each place has its own."""

    usual: Footprint
    """In any weather that has none of its own."""
    winds: tuple[InWind, ...] = ()

    route: ClassVar[None] = None
    certain_on: ClassVar[None] = None
    points_anywhere: ClassVar[bool] = False

    @property
    def _others(self) -> Sequence[InWind]:
        return self.winds

    @cached_property
    def footprints(self) -> tuple[Footprint, ...]:
        """By way."""
        return self.usual, *(each.footprint for each in self.winds)

    @property
    def happening(self) -> list[tuple[float, Footprint]]:
        return [each for each in zip(self.way_shares.tolist(), self.footprints, strict=True) if each[0]]

    @property
    def shape(self) -> Shape:
        return self.usual.source

    @property
    def edition(self) -> Edition:
        return self.usual.edition

    @cached_property
    def profiles(self) -> list[Profile]:
        return list(dict.fromkeys(profile for each in self.footprints for profile in each.curves))

    @property
    def reach_m(self) -> float:
        return max(each.reach_m for each in self.footprints)

    @property
    def radius_m(self) -> float:
        return max(each.radius_m for each in self.footprints)

    @property
    def extent_m(self) -> float:
        return self.shape.radius_m - self.shape.margin_m + self.radius_m

    @property
    def towards_deg(self) -> float | None:
        boxes = np.array([self.happening[0][1].bounds, self.shape.core.bounds])
        east_m, north_m = np.subtract(*(boxes[:, :2] + boxes[:, 2:]) / 2)
        return math.degrees(math.atan2(east_m, north_m)) if math.hypot(east_m, north_m) > EDGE_M else None

    def for_people(self, people: People) -> "FootprintHarm | None":
        usual, *in_wind = found = [each.for_people(people) for each in self.footprints]
        if any(found) and not all(found):
            raise ValueError("the footprints of one harm must kill by the same factors")
        winds = (replace(each, footprint=own) for each, own in zip(self.winds, in_wind, strict=True) if own)
        return FootprintHarm(usual, tuple(winds)) if usual else None

    def lethality(self, x: Array, y: Array) -> Array:
        mean: Array = self.way_shares @ np.array([each.lethality(x, y) for each in self.footprints])
        return mean


Harm = RadialHarm | FootprintHarm
