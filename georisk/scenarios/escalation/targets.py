"""Equipment as something that an accident can reach."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import assert_never

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry import LineString
from shapely.geometry.base import BaseGeometry

from georisk.consequences.footprint import FLAME, Footprint
from georisk.consequences.harm import FootprintHarm, Harm, RadialHarm
from georisk.consequences.lines import route_of, segments
from georisk.consequences.profile import HEAT_FLUX, OVERPRESSURE
from georisk.consequences.shape import EDGE_M, Array
from georisk.scenarios.escalation import exposure
from georisk.scenarios.escalation.exposure import Indices as Indices
from georisk.scenarios.escalation.reach import Reach, turns
from georisk.scenarios.frequencies import EquipmentScenarios, Part

NO_ITEM = -1

_STRETCH_M = 10.0
_LEAKS_PER_REACH = 40
_SHORTEST_CELL_M = 1.0
# Beside another pipe little changes from leak to leak, so such stretches share this many.
_LEAKS_BESIDE_PIPES = 2000
_DIRECTIONS_AT_A_POINT = 3600
_DIRECTIONS_ON_A_ROUTE = 24
_NO_SECTOR = 0.0, 0.0, -np.inf


@dataclass(frozen=True)
class TargetSpot:
    """Where an item can fail: the item itself, or a stretch of a pipe. It is the ground around a line."""

    item: int
    part: Part
    start: Array
    end: Array
    radius_m: float

    @property
    def middle(self) -> Part:
        return replace(self.part, source=self.part.source.centroid)


class Targets:
    def __init__(self, equipment: Sequence[EquipmentScenarios]) -> None:
        self.spots = [spot for index, each in enumerate(equipment) for spot in _spots(index, each)]
        self.item_of = np.array([spot.item for spot in self.spots], np.int64)
        self._spots = np.zeros(len(self.spots), exposure.SPOT)
        self._spots["item"] = self.item_of
        salts = np.random.default_rng(0).integers(2**62, size=len(equipment)) * 2 + 1
        self._spots["salt"] = salts[self.item_of]
        self._spots[["x", "y", "run", "rise", "radius"]] = [
            (*each.start, *(each.end - each.start), each.radius_m) for each in self.spots
        ]
        self._radii_m = self._spots["radius"].copy()
        self._lines = np.array(
            [
                LineString([each.start, each.end])
                if np.any(each.start != each.end)
                else shapely.Point(each.start)
                for each in self.spots
            ],
            dtype=object,
        )
        self._is_pipe = np.array([spot.part.source.length > 0 for spot in self.spots], bool)
        self._tree = shapely.STRtree(self._lines)
        self._widest_m = float(self._radii_m.max(initial=0))

    def nearness(self, grounds: NDArray[np.object_], within_m: float, spared: int) -> Indices:
        """For each: 0 if no item may be that near, 1 if only pipes may be, and otherwise 2."""
        return self._nearness(len(grounds), *self._near(grounds, within_m, spared))

    def _nearness(self, count: int, ground: Indices, spot: Indices) -> Indices:
        nearness = np.zeros(count, np.int64)
        nearness[ground] = 1
        nearness[ground[~self._is_pipe[spot]]] = 2
        return nearness

    def _near(self, grounds: NDArray[np.object_], within_m: float, spared: int) -> tuple[Indices, Indices]:
        """Pairs of a ground and a spot that may be that near, in order."""
        ground, spot = self._tree.query(grounds, "dwithin", within_m + self._widest_m)
        pairs = np.sort((ground * len(self.spots) + spot)[self.item_of[spot] != spared])
        return np.divmod(pairs, len(self.spots))

    def reached(self, harm: Harm, spared: int) -> Reach | None:
        """None if nothing is within reach."""
        within_m = lights_within_m(harm)
        if within_m < 0:
            return None
        match harm:
            case RadialHarm():
                return self._by_distance(harm, within_m, spared)
            case FootprintHarm():
                return self._by_footprints(harm, within_m, spared)
        assert_never(harm)

    def _by_distance(self, harm: RadialHarm, within_m: float, spared: int) -> Reach | None:
        beside, pool = harm.profile, harm.certain_on
        heat_m, blast_m = (
            (beside.lights_by_heat_m, beside.lights_by_blast_m) if beside else (-np.inf, -np.inf)
        )
        pool_m = pool.margin_m + EDGE_M if pool else -np.inf
        if harm.route is None:
            near = self._near(np.array([harm.shape.core]), within_m, spared)[1]
            shares, along, leaks = np.ones(1), np.array([0.5]), np.zeros(1, exposure.LEAK)
            leaks[0] = *harm.shape.apex, 0.0, 0, len(near)
            measured_m = np.full((len(near), 3), np.inf)
            measured_m[:, :2] = self._from(harm.shape.core, near)[:, None]
            if pool and pool.core is not harm.shape.core:
                measured_m[:, 1] = self._from(pool.core, near)
        else:
            shares, along, leaks, near = self._leaks(harm.route, within_m, spared)
            measured_m = np.zeros((0, 3))
        if not len(near) or not len(leaks):
            return None

        sectors = (
            ((each.towards_deg or 0.0) % 360, each.width_deg / 2, each.profile.lights_by_heat_m)
            for each in harm.sectors
        )
        by_direction = np.array([_NO_SECTOR, *sectors]).T.copy()
        if harm.points_anywhere:
            count = _DIRECTIONS_AT_A_POINT if len(leaks) == 1 else _DIRECTIONS_ON_A_ROUTE
            by_direction = np.repeat(by_direction, [1, count], axis=1)
            by_direction[0, 1:], leaks["turn_deg"] = (
                np.arange(count) * 360 / count,
                turns(len(leaks)) * 360 / count,
            )
        # Only a jet's reach is measured from its apex, so only that cuts a stretch short.
        rule = within_m, harm.shape.margin_m, heat_m, blast_m, pool_m, np.inf if beside else within_m
        found = self._rows(np.array([rule], exposure.RULE), leaks, near, measured_m, by_direction)
        return _reach(shares, along, len(harm.sectors) + 1, *found)

    def _by_footprints(self, harm: FootprintHarm, within_m: float, spared: int) -> Reach | None:
        """Each way stands in as a leak, whose pool is the ground that it heats enough."""
        near, ways = self._near(np.array([harm.shape.core]), within_m, spared)[1], len(harm.footprints)
        if not len(near):
            return None
        leaks = np.zeros(ways, exposure.LEAK)
        leaks["x"], leaks["y"] = harm.shape.apex
        leaks["first"], leaks["end"] = (np.arange(ways) + np.array([[0], [1]])) * len(near)
        measured_m = np.full((ways, len(near), 3), np.inf)
        measured_m[..., 0] = self._from(harm.shape.core, near)
        for own_m, footprint in zip(measured_m, harm.footprints, strict=True):
            for ground, is_by_blast in _lighting(footprint):
                own_m[:, 1 + is_by_blast] = np.minimum(own_m[:, 1 + is_by_blast], self._from(ground, near))
        rule = np.array([(within_m, harm.shape.margin_m, -np.inf, -np.inf, EDGE_M, np.inf)], exposure.RULE)
        no_sectors = np.array([_NO_SECTOR]).T.copy()
        found = self._rows(rule, leaks, np.tile(near, ways), measured_m.reshape(-1, 3), no_sectors)
        return _reach(np.ones(1), np.array([0.5]), ways, *found)

    def _from(self, ground: BaseGeometry, spots: Indices) -> Array:
        distances_m: Array = shapely.distance(ground, self._lines[spots]) - self._radii_m[spots]
        return distances_m

    def _rows(
        self,
        rule: exposure.Records,
        leaks: exposure.Records,
        near: Indices,
        measured_m: Array,
        sectors: Array,
    ) -> tuple[NDArray[np.int32], NDArray[np.int32], Indices]:
        counts, directions = leaks["end"] - leaks["first"], sectors.shape[1]
        most, samples = int(counts.max()), len(leaks) * directions
        scratch = (
            np.empty((most, directions), np.uint8),
            np.empty(most, np.int64),
            np.empty(directions + samples, np.uint64),
            np.full(2 << samples.bit_length(), -1, np.int32),
        )
        row, ends = np.empty((len(leaks), directions), np.int32), np.zeros(samples + 1, np.int64)
        codes = np.empty(int(counts.sum()) * directions, np.int32)
        rows = exposure.find_rows(
            rule, leaks, near, measured_m, self._spots, sectors, *scratch, row, codes, ends
        )
        return row, codes[: ends[rows]].copy(), ends[: rows + 1].copy()

    def _leaks(
        self, lines: BaseGeometry, within_m: float, spared: int
    ) -> tuple[Array, Array, exposure.Records, Indices]:
        """Their shares, their places on the route, and the leaks with the spots that may be near them."""
        route = route_of(lines)
        cells = math.ceil(route.length_m / max(within_m, _SHORTEST_CELL_M))
        middles = shapely.points(route.points((np.arange(cells) + 0.5) / cells))
        owner, near = self._near(middles, within_m + route.length_m / cells / 2, spared)
        nearness = self._nearness(cells, owner, near)
        beside_pipes = min(max(_LEAKS_BESIDE_PIPES // max(np.sum(nearness == 1), 1), 1), _LEAKS_PER_REACH)
        counts = np.array([0, beside_pipes, _LEAKS_PER_REACH])[nearness]
        cell = np.repeat(np.arange(cells), counts)
        along = (
            cell + (np.arange(len(cell)) - (np.cumsum(counts) - counts)[cell] + 0.5) / counts[cell]
        ) / cells
        leaks = np.zeros(len(cell), exposure.LEAK)
        leaks["x"], leaks["y"] = route.points(along).T
        leaks["first"], leaks["end"] = np.searchsorted(owner, [cell, cell + 1])
        return 1 / (cells * counts[cell]), along, leaks, near


def _reach(
    shares: Array, along: Array, ways: int, row: NDArray[np.int32], codes: NDArray[np.int32], ends: Indices
) -> Reach | None:
    if not len(codes):
        return None
    row, rows = row.reshape(len(shares), -1), len(ends) - 1
    way = np.minimum(np.arange(row.shape[1]), ways - 1)
    weights = np.outer(shares, 1 / np.bincount(way)[way])
    row_shares = np.bincount((row + way * rows).ravel(), weights.ravel(), ways * rows).reshape(ways, rows)
    row = row.astype(np.min_scalar_type(rows))
    return Reach(shares, along, row, codes, ends, row_shares * (ends[1:] > ends[:-1]).astype(float))


def _lighting(footprint: Footprint) -> Iterator[tuple[BaseGeometry, bool]]:
    """The grounds on which it sets equipment on fire, and whether each is by blast."""
    edition = footprint.edition
    for edge in (
        (FLAME, None),
        (HEAT_FLUX, edition.critical_flux_kw_m2),
        (OVERPRESSURE, edition.critical_overpressure_kpa),
    ):
        if ground := footprint.ground_above(*edge):
            yield ground, edge[0] == OVERPRESSURE


def lights_within_m(harm: Harm) -> float:
    """How far from the core of its shape it may light anything. It is −∞ if it lights nothing."""
    if isinstance(harm, FootprintHarm):
        reaches_m = (each.farthest_m(ground) for each in harm.footprints for ground, _ in _lighting(each))
        return harm.shape.margin_m + max(reaches_m, default=-np.inf) + EDGE_M
    reach_m = harm.shape.margin_m + max(
        max(each.lights_by_heat_m, each.lights_by_blast_m) for each in harm.profiles
    )
    if pool := harm.certain_on:
        reach_m = max(reach_m, shapely.hausdorff_distance(harm.shape.core, pool.core) + pool.margin_m)
    return reach_m + EDGE_M


def _spots(index: int, equipment: EquipmentScenarios) -> Iterator[TargetSpot]:
    if (target := equipment.target) is None:
        return
    for part in equipment.parts:
        if body := target.body:
            yield TargetSpot(index, part, body.start, body.end, body.radius_m)
            continue
        for start, end in zip(*segments(shapely.segmentize(part.source, _STRETCH_M)), strict=True):
            yield TargetSpot(index, replace(part, source=LineString([start, end])), start, end, 0.0)
