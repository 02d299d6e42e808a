"""Deaths in the single accidents of one harm: by the leak's place, and by the way or the direction."""

import math
from dataclasses import dataclass

import numpy as np

from georisk.consequences.compiled import distances_m
from georisk.consequences.harm import RadialHarm
from georisk.consequences.lines import Route
from georisk.consequences.shape import Array
from georisk.field.contours import ROUNDING
from georisk.field.terms import table_of
from georisk.risk.social.receptors import Crowd

_DIRECTIONS_AT_A_POINT = 3600
_DIRECTIONS_ON_A_ROUTE = 720
_FIRST_LEAKS_PER_REACH = 48
_HALVINGS = 6
# Leaks are added between two neighbours whose shares of accidents with 1 or 10 deaths differ by more.
_STEP = 0.15


@dataclass(frozen=True)
class Counts:
    joints: Array
    """Of stretches of the route, from 0 to 1."""
    shares: Array
    """Of the harm's ways; or of its directions, if it points anywhere."""
    deaths: Array
    """By stretch, and by way or direction."""
    first_deg: float | None = None
    """The first of equally spaced directions."""

    @classmethod
    def of_one(cls, deaths: float) -> "Counts":
        return cls(np.array([0.0, 1]), np.ones(1), np.array([[deaths]]))

    @property
    def weights(self) -> Array:
        return np.outer(np.diff(self.joints), self.shares)

    def at(self, along: Array, way: int, towards_deg: Array) -> Array:
        stretch = np.searchsorted(self.joints[1:-1], along)
        column = np.full(len(along), way)
        if self.first_deg is not None:
            column = np.rint((towards_deg - self.first_deg) / 360 * len(self.shares)).astype(np.int64)
        deaths: Array = self.deaths[stretch, column % len(self.shares)]
        return deaths


def whole(deaths: Array) -> Array:
    """Rounded down. Exactly ten people in a flash fire are ten deaths, however their triangles add up."""
    return np.floor(deaths * (1 + ROUNDING))


class Counter:
    """Counts a crowd's deaths from a harm, or from any other with the same profiles and sectors."""

    def __init__(self, harm: RadialHarm, crowd: Crowd) -> None:
        self._harm, self._crowd = harm, crowd
        self._tables = {profile: table_of(harm, profile) for profile in harm.profiles}
        self._first_deg, self._shares = None, harm.way_shares
        if harm.points_anywhere:
            count = _DIRECTIONS_ON_A_ROUTE if harm.route else _DIRECTIONS_AT_A_POINT
            self._first_deg, self._shares = harm.sectors[0].width_deg / 2, np.full(count, 1 / count)
        else:
            self._edges_deg = np.unique([sector.edges_deg for sector in harm.sectors])
            middles_deg = (np.r_[0, self._edges_deg] + np.r_[self._edges_deg, 360]) / 2
            self._arcs_covered = np.array([sector.covers(middles_deg) for sector in harm.sectors])

    def in_place(self, harm: RadialHarm) -> Counts:
        deaths = self._deaths(harm, self._crowd.x, self._crowd.y, self._crowd.people)
        return Counts(np.array([0.0, 1]), self._shares, deaths[None], self._first_deg)

    def along_route(self, legal_deaths: int) -> Counts:
        harm, crowd = self._harm, self._crowd
        assert harm.route is not None
        route, radius_m = Route(harm.route), harm.radius_m
        axis = int(np.ptp(crowd.y) > np.ptp(crowd.x))
        order = np.argsort((crowd.x, crowd.y)[axis])
        points, people = np.stack([crowd.x[order], crowd.y[order]]), crowd.people[order]

        def deaths_from(along: Array) -> Array:
            leaks = route.points(along)
            firsts, ends = (
                np.searchsorted(points[axis], leaks[:, axis] + each) for each in (-radius_m, radius_m)
            )
            deaths = np.zeros((len(along), len(self._shares)))
            for index in np.flatnonzero(ends > firsts):
                near = slice(firsts[index], ends[index])
                x, y = points[:, near] - leaks[index, :, None]
                deaths[index] = self._deaths(harm, x, y, people[near])
            return deaths

        count = math.ceil(route.length_m / radius_m * _FIRST_LEAKS_PER_REACH)
        along = np.linspace(0, 1, count + 1)
        # Of a run of leaks that reach nobody, only the ends are needed.
        is_near = crowd.is_within(route.points(along), radius_m)
        along = along[np.convolve(np.r_[1, is_near, 1], np.ones(3), "valid") > 0]
        deaths = deaths_from(along)
        for _ in range(_HALVINGS):
            shares = np.stack([(whole(deaths) >= least) @ self._shares for least in (1, legal_deaths)])
            is_step = np.abs(np.diff(shares)) > _STEP * shares.max(axis=1, keepdims=True)
            before = np.flatnonzero(is_step.any(axis=0))
            middles = (along[before] + along[before + 1]) / 2
            along, deaths = (
                np.insert(along, before + 1, middles),
                np.insert(deaths, before + 1, deaths_from(middles), 0),
            )
        return Counts(np.r_[0, (along[1:] + along[:-1]) / 2, 1], self._shares, deaths, self._first_deg)

    def _deaths(self, harm: RadialHarm, x: Array, y: Array, people: Array) -> Array:
        apex_x, apex_y = harm.shape.apex
        near = np.flatnonzero((x - apex_x) ** 2 + (y - apex_y) ** 2 <= harm.extent_m**2)
        x, y, people = x[near], y[near], people[near]
        distance_m = distances_m(harm.shape.core, x, y)
        by_profile = {profile: people * table.at(distance_m) for profile, table in self._tables.items()}
        if self._first_deg is not None:
            (sector,), count = harm.sectors, len(self._shares)
            turns = (harm.shape.bearing_deg(x, y) / 360 * count).astype(np.int64) % count
            by_turn = np.bincount(turns, by_profile[sector.profile], count)
            width = round(sector.width_deg / 360 * count)
            running: Array = np.cumsum(np.r_[0, by_turn, by_turn[: width - 1]])
            return running[width:] - running[:-width]
        beside = by_profile[harm.profile] if harm.profile else np.zeros(len(x))
        if harm.certain_on:
            beside = np.where(harm.is_certain(x, y), people, beside)
        gains = np.zeros(len(self._shares))
        if harm.profile and harm.sectors:
            # Each profile is summed once by arc, so that a finer rose costs no more.
            arc = np.searchsorted(self._edges_deg, harm.shape.bearing_deg(x, y), side="right")
            by_arc = {
                profile: np.bincount(arc, killed - beside, len(self._edges_deg) + 1)
                for profile, killed in by_profile.items()
            }
            gains[1:] = np.sum(self._arcs_covered * [by_arc[each.profile] for each in harm.sectors], axis=1)
        elif harm.sectors:
            wedges = zip(harm.sectors, harm.covers(x, y), strict=True)
            gains[1:] = [np.sum(cover * by_profile[sector.profile]) for sector, cover in wedges]
        deaths: Array = np.maximum(beside.sum() + gains, 0.0)
        return deaths
