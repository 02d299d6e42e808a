"""The shifts at which an individual risk is over its limit, if a group's field moves with it unchanged."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from georisk.consequences.shape import Array
from georisk.field.field import Field
from georisk.field.triangles import Triangles
from georisk.messages import Message
from georisk.method.vulnerability import People
from georisk.progress import Progress, tracked
from georisk.risk.findings import Findings
from georisk.risk.potential import field_of
from georisk.scenarios.scenario import Scenario
from georisk.siting.moving import Group

Flags = NDArray[np.bool_]

_CELL_M = 1.0
_SMALLEST_M = 0.005
_FOOTING_M = 1e-5
_PAIRS_AT_ONCE = 20_000
# As in the search for a zone's highest risk, the tolerance widens along a level ridge.
_TOLERANCES = np.array([1e-4, 1e-3, 1e-2])
_SMALL_TRIANGLES = (300, 3_000)
_SMALL_M = 1.0


@dataclass(frozen=True)
class Exposed:
    """Ground whose highest risk counts, with the field that keeps still about it and the one that moves."""

    triangles: Triangles
    still: Field
    moving: Field
    way: int
    """1, or -1 for ground that goes with the group, so that the rest of the site moves past it."""


@dataclass(frozen=True)
class Demands:
    """For each person, the sum of `weights` times the places' highest risks must stay within `spare`."""

    places: list[Exposed]
    weights: Array
    """By person and place."""
    spare: Array

    def ruled_out(self, domain: BaseGeometry, progress: Progress) -> BaseGeometry:
        """Cells are quartered until the field's bounds decide them. The smallest go by their centres."""
        # Whole metres, so that neighbours share their sides exactly.
        corners, failing = np.floor([domain.bounds[:2]]), []
        levels = max(math.ceil(math.log2(np.max(domain.bounds[2:] - corners) / _CELL_M)), 0)
        shapely.prepare(domain)
        for level in tracked(range(levels, -1, -1), Message("Moving the field"), progress):
            size_m = _CELL_M * 2**level
            cells = shapely.box(*corners.T, *(corners + size_m).T)
            is_open = shapely.intersects(domain, cells)
            centres, radius_m = corners + size_m / 2, size_m * math.sqrt(0.5) * bool(level)
            is_open[is_open] = self.exceeded(centres[is_open], radius_m)
            fails = is_open.copy()
            if level:
                fails[is_open] = self.exceeded(centres[is_open], -radius_m)
            failing += list(cells[fails])
            quarters = np.array([(0, 0), (1, 0), (0, 1), (1, 1)]) * size_m / 2
            corners = (corners[is_open & ~fails, None] + quarters).reshape(-1, 2)
        return shapely.union_all(failing)

    def fails_where_it_stays(self) -> bool:
        """Whether the places that do not move are enough to exceed the limit, with no shift."""
        staying = np.flatnonzero([place.way > 0 for place in self.places])
        demands = Demands([self.places[index] for index in staying], self.weights[:, staying], self.spare)
        return bool(demands.exceeded(np.zeros((1, 2)), 0.0)[0])

    def exceeded(self, shifts: Array, radius_m: float) -> Flags:
        """Whether it may be so anywhere within a radius of each shift; or, if that is negative, must be."""
        count = max(_PAIRS_AT_ONCE // max(sum(len(each.triangles) for each in self.places), 1), 1)
        parts = (self._exceeded(shifts[at : at + count], radius_m) for at in range(0, len(shifts), count))
        return np.concatenate([np.zeros(0, bool), *parts])

    def _exceeded(self, shifts: Array, radius_m: float) -> Flags:
        """Branch and bound on all the places at once, for no longer than a verdict is open."""
        count, used = len(shifts), self.weights > 0
        # Below this a place's risk decides nothing.
        alone = np.where(used.sum(axis=1) == 1, self.spare / np.maximum(self.weights.sum(axis=1), 1e-300), 0)
        floors = np.where(used, alone[:, None], np.inf).min(axis=0) * (1 - 2 * _TOLERANCES[0])
        least = np.tile(np.maximum(floors, 0.0)[:, None], count)
        waiting = [_for_each_shift(place.triangles, count) for place in self.places]
        while True:
            most = np.zeros_like(least)
            for index, place in enumerate(self.places):
                if len(waiting[index]):
                    waiting[index] = _narrow(
                        place, waiting[index], shifts, radius_m, least[index], most[index]
                    )
            fails: Flags = (self.weights @ least > self.spare[:, None]).any(axis=0)
            is_open = (self.weights @ np.maximum(most, least) > self.spare[:, None]) & ~fails
            if not is_open.any():
                return fails
            matters = used.T @ is_open
            waiting = [each[matters[index, each.zone]].halved() for index, each in enumerate(waiting)]


def demands_of(
    group: Group, now: Findings, own: Sequence[Scenario], others: Sequence[Scenario]
) -> dict[str, Demands]:
    """For the residents and for the workers, where the site has them."""
    site, found = group.site, {}

    @cache
    def fields(people: People, sheltered: bool) -> list[Field]:
        return [field_of(each, "indoors" if sheltered else people) for each in (others, own)]

    def exposed(ground: list[BaseGeometry], people: People, sheltered: bool, moves: bool) -> Exposed:
        way = -1 if moves else 1
        still, moving = fields(people, sheltered)[::way]
        return Exposed(Triangles.of(ground), still, moving, way)

    def limit(people: str) -> float:
        return now.limits[people].ceiling_per_year

    if presences := sorted({now.presence(zone) for zone in site.residential}):
        alike = ([z.geometry for z in site.residential if now.presence(z) == each] for each in presences)
        places = [exposed(zones, "anyone", False, False) for zones in alike]
        found["residents"] = Demands(places, np.diag(presences), np.full(len(places), limit("residents")))
    if site.workers:
        by_id = {
            area.id: exposed([area.geometry], area.people(site.edition), False, group.holds(area))
            for area in site.areas
        }
        roofs = [exposed([b.geometry], "anyone", b.sheltered, group.holds(b)) for b in site.buildings]
        places, ids = [*by_id.values(), *roofs], [each.id for each in site.buildings]
        weights, spare = (
            np.zeros((len(site.workers), len(places))),
            np.full(len(site.workers), limit("workers")),
        )
        for row, worker in enumerate(site.workers):
            for name, share in worker.presence.items():
                room = now.rooms.get(name)
                column = len(by_id) + ids.index(room.building) if room else list(by_id).index(name)
                weights[row, column] += share
                spare[row] -= share * room.inside.fire_risk_per_year if room else 0.0
        visited = np.flatnonzero(weights.any(axis=0))
        found["workers"] = Demands([places[index] for index in visited], weights[:, visited], spare)
    return found


def _for_each_shift(triangles: Triangles, count: int) -> Triangles:
    """Their `zone` is then the number of the shift."""
    shift = np.repeat(np.arange(count), len(triangles))
    return Triangles(np.tile(triangles.corners, (count, 1, 1)), shift, np.zeros(len(shift)))


def _narrow(
    place: Exposed, triangles: Triangles, shifts: Array, radius_m: float, least: Array, most: Array
) -> Triangles:
    """Raises the bounds on each shift's highest risk, and gives the triangles that may hold a higher one."""
    x, y, size_m = triangles.circles
    shift = triangles.zone
    back_x, back_y = x - place.way * shifts[shift, 0], y - place.way * shifts[shift, 1]
    footing_m = np.full(len(x), -_FOOTING_M)
    risks = _bound(place.still, x, y, footing_m) + _bound(place.moving, back_x, back_y, radius_m + footing_m)
    np.maximum.at(least, shift, risks)
    tops = place.still.at_most(x, y, size_m) + _bound(place.moving, back_x, back_y, radius_m + size_m)
    is_small = size_m < _SMALL_M
    crowding = np.searchsorted(_SMALL_TRIANGLES, np.bincount(shift[is_small], minlength=len(shifts)))
    kept = (tops > least[shift] * (1 + _TOLERANCES[crowding[shift] * is_small])) & (size_m > _SMALLEST_M)
    np.maximum.at(most, shift[kept], tops[kept])
    return triangles[kept]


def _bound(field: Field, x: Array, y: Array, radius_m: Array) -> Array:
    """The most within a radius, or the least within a negative one."""
    found, is_most = np.zeros(len(x)), radius_m >= 0
    for chosen, bound in (is_most, field.at_most), (~is_most, field.at_least):
        if chosen.any():
            found[chosen] = bound(x[chosen], y[chosen], np.abs(radius_m[chosen]))
    return found
