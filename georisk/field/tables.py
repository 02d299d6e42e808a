"""Profiles as broken lines, which add up exactly."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from georisk import jit
from georisk.consequences.profile import Batch, Indices, Profile, batches
from georisk.consequences.shape import Array
from georisk.parallel import on_threads

JUMP_M = 1e-9
"""A jump is two knots this far apart."""

_TOLERANCE = 5e-5
_THINNING_TOLERANCE = 1e-4
_STEP = 0.05
_FIRST = np.linspace(0, 1, 33)
# A call of the formulas costs more than its points do, so an interval is cut into many pieces at once.
_MOST_PIECES = 64
_SPARE = 1.15
_NOTHING = 1e-100
# For fewer points the formulas take another route, and a table's last digit would depend on its batch.
_LEAST_POINTS = 1600

_TABLES: WeakKeyDictionary[Profile, "ProfileTable"] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class ProfileTable:
    """Values against distance: linear between knots. It starts at distance 0 and ends at value 0."""

    knots_m: Array
    values: Array
    edges_deg: tuple[float, ...] = ()
    """Rising bearings that part the circle into arcs. `values` then has a row for the arc after each."""

    @property
    def reach_m(self) -> float:
        return float(self.knots_m[-1])

    @property
    def buckets_per_m(self) -> float:
        return 2 * len(self.knots_m) / self.reach_m

    @property
    def buckets(self) -> Indices:
        """For equal steps of distance, the last knot before each: a search is then only between two."""
        bucket_of_knot = (self.knots_m * self.buckets_per_m).astype(np.int64)
        return np.append(0, np.cumsum(np.bincount(bucket_of_knot)) - 1)

    def at(self, distance_m: Array) -> Array:
        values: Array = np.interp(distance_m, self.knots_m, self.values)
        return values

    def widened(self, margin_m: float) -> "ProfileTable":
        """The same, measured from `margin_m` further back."""
        return ProfileTable(np.append(0, self.knots_m + margin_m), np.append(self.values[0], self.values))

    def certain_within(self, radius_m: float) -> "ProfileTable":
        knots_m = np.r_[radius_m + JUMP_M, self.knots_m[self.knots_m > radius_m + JUMP_M]]
        return ProfileTable(np.r_[0, radius_m, knots_m], np.r_[1, 1, self.at(knots_m)])

    def thinned(self, power: int) -> "ProfileTable":
        """Few knots that give the same, if it is read as linear in that power of the distance.

        Read as linear in the square, it has an exact integral along any straight line.
        """
        by_knot = np.ascontiguousarray(np.atleast_2d(self.values).T)
        kept = np.zeros(len(self.knots_m), bool)
        _keep(self.knots_m**power, by_knot, np.empty((2, by_knot.shape[1])), kept)
        return ProfileTable(self.knots_m[kept], self.values[..., kept], self.edges_deg)

    def parted(self) -> tuple["ProfileTable", Array, Array]:
        """A table with no jumps, and the distances and heights of the steps that make up the rest."""
        at_jump = np.diff(self.knots_m) < 3 * JUMP_M
        drops = -np.diff(self.values) * at_jump
        steps = np.r_[np.cumsum(drops[::-1])[::-1], 0]
        is_step = drops != 0
        return ProfileTable(self.knots_m, self.values - steps), self.knots_m[:-1][is_step], drops[is_step]


@jit.loop
def _keep(abscissas: Array, values: Array, slopes: Array, kept: NDArray[np.bool_]) -> None:
    """Each chord goes on for as long as its slope suits all the knots that it has passed, in every row."""
    start, last = 0, len(abscissas) - 1
    kept[0] = kept[last] = True
    while start < last - 1:
        for row in range(values.shape[1]):
            slopes[0, row], slopes[1, row] = -np.inf, np.inf
        end = start + 1
        while end < last:
            per_width, misses = 1 / max(abscissas[end] - abscissas[start], _NOTHING), False
            for row in range(values.shape[1]):
                slope = (values[end, row] - values[start, row]) * per_width
                allowed = max(values[end, row] * _THINNING_TOLERANCE, _NOTHING) * per_width
                misses |= (slope < slopes[0, row]) | (slope > slopes[1, row])
                slopes[0, row] = max(slopes[0, row], slope - allowed)
                slopes[1, row] = min(slopes[1, row], slope + allowed)
            if misses:
                break
            end += 1
        start = max(end - 1, start + 1)
        kept[start] = True


def weighted_sum(
    weights: Array, tables: Sequence[ProfileTable], edges_deg: tuple[float, ...] = ()
) -> ProfileTable:
    """`weights` has a column for each table, and a row for each arc if there are edges."""
    own_knots_m = np.concatenate([table.knots_m for table in tables])
    knots_m, ends = np.unique(own_knots_m), np.cumsum([len(table.knots_m) for table in tables])
    by_table = np.ascontiguousarray(np.atleast_2d(weights).T)
    values = np.zeros((len(knots_m), by_table.shape[1]))
    _add(own_knots_m, np.concatenate([table.values for table in tables]), ends, by_table, knots_m, values)
    return ProfileTable(knots_m, values.T if weights.ndim > 1 else values[:, 0], edges_deg)


@jit.loop
def _add(own_knots: Array, own: Array, ends: Indices, weights: Array, knots: Array, values: Array) -> None:
    for table in range(len(ends)):
        knot = 0
        for low in range(ends[table - 1] if table else 0, ends[table] - 1):
            slope = (own[low + 1] - own[low]) / (own_knots[low + 1] - own_knots[low])
            while knots[knot] < own_knots[low + 1]:
                value = own[low] + slope * (knots[knot] - own_knots[low])
                for row in range(weights.shape[1]):
                    values[knot, row] += weights[table, row] * value
                knot += 1


def tabulate(profile: Profile) -> ProfileTable:
    """Lethality to a relative tolerance, all the way to the reach, with its jumps kept."""
    if profile not in _TABLES:
        tabulate_all([profile])
    return _TABLES[profile]


def tabulate_all(profiles: Iterable[Profile]) -> None:
    """Ahead of many calls of `tabulate`."""
    unknown = batches(each for each in profiles if each not in _TABLES)
    for batch, tables in zip(unknown, on_threads(_tabulate, None, unknown), strict=True):
        _TABLES.update(zip(batch.profiles, tables, strict=True))


def _tabulate(_: None, batch: Batch) -> list[ProfileTable]:
    reaches_m = batch.find_reaches()

    def lethality(owners: Indices, distances_m: Array) -> Array:
        size = max(len(owners), _LEAST_POINTS)
        return batch.of(np.resize(owners, size)).lethality(np.resize(distances_m, size))[: len(owners)]

    spans = [
        (owner, start_m + JUMP_M, end_m - JUMP_M)
        for owner, (profile, reach_m) in enumerate(zip(batch.profiles, reaches_m.tolist(), strict=True))
        for start_m, end_m in pairwise(
            [0.0, *sorted(each for each in profile.jumps_m if each < reach_m), reach_m]
        )
        if end_m - start_m > 2 * JUMP_M
    ]
    of_span, start_m, end_m = np.reshape(spans, (-1, 3)).T[..., None]
    # A flame's edge is steep at every scale, so the first knots already crowd towards the start.
    even_m, crowded_m = start_m + (end_m - start_m) * _FIRST, start_m * (end_m / start_m) ** _FIRST
    first_m = np.hstack([np.sort(np.hstack([even_m[:, :-1], crowded_m[:, 1:-1]])), end_m])
    every, owners = np.arange(len(reaches_m)), np.repeat(of_span.astype(np.int64), first_m.shape[1])
    owners, knots_m = np.r_[owners, every, every], np.r_[first_m.ravel(), 0 * reaches_m, reaches_m]
    values = lethality(owners, knots_m)
    starts = np.arange(first_m.size).reshape(first_m.shape)[:, :-1].ravel()
    intervals = owners[starts], knots_m[starts], knots_m[starts + 1], values[starts], values[starts + 1]
    found = [(owners, knots_m, values), *_more_knots(lethality, *intervals)]

    owners, knots_m, values = map(np.concatenate, zip(*found, strict=True))
    tables = []
    order = np.argsort(owners.astype(np.int16), kind="stable")
    for own, reach_m in zip(np.split(order, np.cumsum(np.bincount(owners))[:-1]), reaches_m, strict=True):
        own_m, first = np.unique(knots_m[own], return_index=True)
        tables.append(ProfileTable(np.append(own_m, reach_m + JUMP_M), np.append(values[own[first]], 0)))
    return tables


def _more_knots(
    lethality: Callable[[Indices, Array], Array],
    owners: Indices,
    near_m: Array,
    far_m: Array,
    near: Array,
    far: Array,
) -> Iterator[tuple[Indices, Array, Array]]:
    """Owners, knots and values, from cutting each interval for as long as its chord misses its middle."""
    middle = lethality(owners, (near_m + far_m) / 2) if len(owners) else near
    while True:
        # A chord's miss goes with the square of its length. At an inflection it can meet the middle by
        # chance, so a large step is cut too.
        bend = np.sqrt(np.abs((near + far) / 2 - middle) * middle / _TOLERANCE)
        wanted = np.maximum(bend, np.abs(near - far) / _STEP) / np.maximum(middle, _NOTHING)
        if not len(cut := np.flatnonzero((wanted > 1) & (far_m - near_m > 4 * JUMP_M))):
            return
        width_m, last_m, last = far_m[cut] - near_m[cut], far_m[cut], far[cut]
        most = np.minimum(_MOST_PIECES, width_m / (2 * JUMP_M))
        pieces = np.minimum(np.ceil(_SPARE * wanted[cut]), most).astype(np.int64)
        ends, whole = np.cumsum(pieces), np.repeat(np.arange(len(cut)), pieces)
        place = np.arange(len(whole)) - (ends - pieces)[whole]
        owners, near_m = owners[cut][whole], near_m[cut][whole] + (width_m / pieces)[whole] * place
        far_m = np.roll(near_m, -1)
        far_m[ends - 1] = last_m
        near, middle = np.split(lethality(np.tile(owners, 2), np.append(near_m, (near_m + far_m) / 2)), 2)
        far = np.roll(near, -1)
        far[ends - 1] = last
        yield owners, near_m, near
