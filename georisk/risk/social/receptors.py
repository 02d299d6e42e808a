"""Residents as points, fine enough for a harm wherever it happens and points.

Integrating afresh for each of thousands of leaks would take minutes.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from georisk.consequences.compiled import distances_m
from georisk.consequences.harm import Harm
from georisk.consequences.shape import Array
from georisk.field.tables import ProfileTable
from georisk.field.triangles import Triangles

# A triangle that a sharp edge can cross is cut to a share of the edge's radius, and finer if it is crowded.
_EDGE_SHARES = 1 / 50, 1 / 500
# A sector's side can cross any triangle, so those are cut by their distance too.
_SECTOR_SHARES = 1 / 25, 1 / 200
_FEW = 0.02
_CROWDED = 0.1
_STEEP = 0.3
_NEXT_TO_NOBODY = 1e-4
_SMALLEST_M = 0.02

# Among the many fires of chains, triangles are cut to a share of the distance from the nearest.
_CHAIN_SHARES = 1 / 30, 1 / 200
_CHAIN_HEADS = 0.02, 0.5

_LEAKS_APART_M = 0.01
_MOST_LEAKS = 1_000_000
_FIRST_SAMPLES_PER_REACH = 16
_BEND = 0.003


@dataclass(frozen=True)
class Crowd:
    x: Array
    y: Array
    people: Array

    @classmethod
    def around(
        cls,
        ground: BaseGeometry,
        table: ProfileTable,
        size_m: float,
        triangles: Triangles,
        people: Array,
        *,
        in_sectors: bool,
    ) -> "Crowd":
        """Those in reach of a harm whose shape, of radius `size_m`, lies anywhere on `ground`."""
        _, edges_m, drops = table.parted()
        edges_m = np.r_[edges_m[drops > _NEXT_TO_NOBODY], np.inf]
        parts, triangles = [np.zeros((3, 0))], triangles[triangles.near(ground.bounds, table.reach_m)]
        while len(triangles):
            x, y, radius_m = triangles.circles
            heads = triangles.share * people[triangles.zone]
            distance_m = distances_m(ground, x, y)
            most, least = table.at(distance_m - radius_m), table.at(distance_m + radius_m)
            edge_m = edges_m[np.searchsorted(edges_m, distance_m - radius_m)] + size_m
            is_crossed = radius_m > edge_m * np.where(heads > _CROWDED, *_EDGE_SHARES[::-1])
            is_steep = (most - least > _STEEP * most) | (radius_m > table.reach_m * _EDGE_SHARES[0])
            if in_sectors:
                is_crossed |= radius_m > (distance_m + size_m) * np.where(
                    heads > _CROWDED, *_SECTOR_SHARES[::-1]
                )
                is_crossed, is_steep = (each & (heads * most > _FEW) for each in (is_crossed, is_steep))
            is_coarse = (is_crossed | is_steep) & (heads * most > _NEXT_TO_NOBODY) & (radius_m > _SMALLEST_M)
            parts.append(np.stack([x, y, heads])[:, ~is_coarse & (most > 0)])
            triangles = triangles[is_coarse].halved()
        return cls(*np.concatenate(parts, axis=1))

    @classmethod
    def among(cls, harms: Sequence[Harm], triangles: Triangles, people: Array) -> "Crowd":
        """Those in reach of any of some harms that have no route."""
        if not harms:
            return cls(*np.zeros((3, 0)))
        from scipy.spatial import KDTree

        reaches_m = dict.fromkeys((harm.shape.core, harm.radius_m) for harm in harms)
        reached = shapely.union_all([core.buffer(1.01 * radius_m) for core, radius_m in reaches_m])
        shapely.prepare(reached)
        centres = KDTree(np.array([harm.shape.apex for harm in harms]).reshape(-1, 2))
        parts = [np.zeros((3, 0))]
        while len(triangles):
            x, y, radius_m = triangles.circles
            heads = triangles.share * people[triangles.zone]
            is_reached = shapely.dwithin(reached, shapely.points(x, y), radius_m) & (heads > 0)
            distance_m = centres.query(np.c_[x, y])[0]
            is_coarse = np.zeros(len(x), bool)
            for share, most_heads in zip(_CHAIN_SHARES, _CHAIN_HEADS, strict=True):
                is_coarse |= (radius_m > np.maximum(share * distance_m, _SMALLEST_M)) & (heads > most_heads)
            parts.append(np.stack([x, y, heads])[:, is_reached & ~is_coarse])
            triangles = triangles[is_reached & is_coarse].halved()
        return cls(*np.concatenate(parts, axis=1))

    def is_within(self, points: Array, radius_m: float) -> NDArray[np.bool_]:
        """Whether anyone is that near to each point."""
        from scipy.spatial import KDTree

        return np.isfinite(KDTree(np.c_[self.x, self.y]).query(points, distance_upper_bound=radius_m)[0])

    def deaths_along(self, start: Array, end: Array, table: ProfileTable) -> tuple[Array, Array]:
        """Leaks a centimetre apart on a straight pipe, as metres from its start; and the deaths from each."""
        length_m = math.dist(start, end)
        if not len(self.people):
            return np.array([length_m / 2]), np.zeros(1)
        direction = (end - start) / length_m
        along_m = (self.x - start[0]) * direction[0] + (self.y - start[1]) * direction[1]
        across_m = (self.x - start[0]) * direction[1] - (self.y - start[1]) * direction[0]
        order = np.argsort(along_m)
        along_m, across_squared, people = along_m[order], across_m[order] ** 2, self.people[order]
        count = min(math.ceil(length_m / _LEAKS_APART_M), _MOST_LEAKS)
        leaks_m = (np.arange(count) + 0.5) * length_m / count

        # A sharp edge may take in two villages for a metre of pipe only, so it is followed exactly.
        smooth, edges_m, drops = table.parted()
        gains = np.zeros(count + 1)
        for edge_m, drop in zip(edges_m, drops, strict=True):
            chord_m = np.sqrt(np.maximum(edge_m**2 - across_squared, 0))
            for sign in (-1, 1):
                crossing = np.searchsorted(leaks_m, along_m + sign * chord_m)
                gains -= sign * drop * np.bincount(crossing, people, minlength=count + 1)

        def smooth_deaths(leak_m: float) -> float:
            near = slice(*np.searchsorted(along_m, [leak_m - table.reach_m, leak_m + table.reach_m]))
            return float(
                np.sum(
                    people[near] * smooth.at(np.sqrt((along_m[near] - leak_m) ** 2 + across_squared[near]))
                )
            )

        deaths = np.cumsum(gains[:-1])
        if smooth.values.any():
            samples = math.ceil(length_m / max(table.reach_m / _FIRST_SAMPLES_PER_REACH, _LEAKS_APART_M))
            deaths += np.interp(leaks_m, *_sample(smooth_deaths, np.linspace(0, length_m, samples + 1)))
        return leaks_m, np.maximum(deaths, 0)


def _sample(deaths_at: Callable[[float], float], first_leaks_m: Array) -> tuple[Array, Array]:
    """Leaks, in order, close enough for the deaths to be linear between them; and their deaths."""
    known = {leak_m: deaths_at(leak_m) for leak_m in first_leaks_m.tolist()}
    intervals = list(pairwise(known))
    while intervals:
        start_m, end_m = intervals.pop()
        middle_m = (start_m + end_m) / 2
        known[middle_m] = deaths_at(middle_m)
        bend = abs((known[start_m] + known[end_m]) / 2 - known[middle_m])
        if bend > _BEND * max(known[middle_m], 1.0) and end_m - start_m > _LEAKS_APART_M:
            intervals += [(start_m, middle_m), (middle_m, end_m)]
    leaks_m = sorted(known)
    return np.array(leaks_m), np.array([known[leak_m] for leak_m in leaks_m])
