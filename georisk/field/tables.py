"""Profiles as broken lines, which add up exactly."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from georisk import jit
from georisk.scenarios.harm import Array
from georisk.scenarios.profile import Profile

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


@dataclass(frozen=True, eq=False)
class Table:
    """Values against distance: linear between knots. It starts at distance 0 and ends at value 0."""

    knots_m: Array
    values: Array
    edges_deg: tuple[float, ...] = ()
    """Rising bearings that part the circle into arcs. `values` then has a row for the arc after each."""

    @property
    def reach_m(self) -> float:
        return float(self.knots_m[-1])

    def at(self, distance_m: Array) -> Array:
        values: Array = np.interp(distance_m, self.knots_m, self.values)
        return values

    def widened(self, margin_m: float) -> "Table":
        """The same, measured from `margin_m` further back."""
        return Table(np.r_[0, self.knots_m + margin_m], np.r_[self.values[0], self.values])

    def certain_within(self, radius_m: float) -> "Table":
        knots_m = np.r_[radius_m + JUMP_M, self.knots_m[self.knots_m > radius_m + JUMP_M]]
        return Table(np.r_[0, radius_m, knots_m], np.r_[1, 1, self.at(knots_m)])

    def thinned(self, power: int) -> "Table":
        """Few knots that give the same, if it is read as linear in that power of the distance.

        Read as linear in the square, it has an exact integral along any straight line.
        """
        by_knot = np.ascontiguousarray(np.atleast_2d(self.values).T)
        kept = np.zeros(len(self.knots_m), bool)
        _keep(self.knots_m**power, by_knot, np.empty((2, by_knot.shape[1])), kept)
        return Table(self.knots_m[kept], self.values[..., kept], self.edges_deg)

    def parted(self) -> tuple["Table", Array, Array]:
        """A table with no jumps, and the distances and heights of the steps that make up the rest."""
        at_jump = np.diff(self.knots_m) < 3 * JUMP_M
        drops = -np.diff(self.values) * at_jump
        steps = np.r_[np.cumsum(drops[::-1])[::-1], 0]
        is_step = drops != 0
        return Table(self.knots_m, self.values - steps), self.knots_m[:-1][is_step], drops[is_step]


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


def weighted_sum(weights: Array, tables: Sequence[Table], edges_deg: tuple[float, ...] = ()) -> Table:
    """`weights` has a column for each table, and a row for each arc if there are edges."""
    knots_m = np.unique(np.concatenate([table.knots_m for table in tables]))
    values = np.zeros((*weights.shape[:-1], len(knots_m)))
    for weight, table in zip(weights.T, tables, strict=True):
        reached = np.searchsorted(knots_m, table.reach_m)
        own = table.at(knots_m[:reached])
        for row in np.flatnonzero(weight):
            np.atleast_2d(values)[row, :reached] += weight.flat[row] * own
    return Table(knots_m, values, edges_deg)


@lru_cache(maxsize=4096)
def tabulate(profile: Profile) -> Table:
    """Lethality to a relative tolerance, all the way to the reach, with its jumps kept."""
    reach_m = profile.reach_m
    jumps_m = sorted(jump_m for jump_m in profile.jumps_m if jump_m < reach_m)
    spans_m = [
        (start_m + JUMP_M, end_m - JUMP_M)
        for start_m, end_m in pairwise([0.0, *jumps_m, reach_m])
        if end_m - start_m > 2 * JUMP_M
    ]
    ends_m = np.array([0.0, reach_m])
    found = [np.stack([ends_m, profile.lethality(ends_m)]), *(_knots(profile, *each) for each in spans_m)]
    knots_m, values = np.concatenate(found, axis=1)
    knots_m, first = np.unique(knots_m, return_index=True)
    return Table(np.append(knots_m, reach_m + JUMP_M), np.append(values[first], 0))


def _knots(profile: Profile, start_m: float, end_m: float) -> Array:
    """Knots and values for a stretch with no jump. An interval is cut while its chord misses its middle."""
    # A flame's edge is steep at every scale, so the first knots already crowd towards the start.
    even_m, crowded_m = start_m + (end_m - start_m) * _FIRST, start_m * (end_m / start_m) ** _FIRST
    first_m = np.append(np.sort(np.append(even_m[:-1], crowded_m[1:-1])), end_m)
    near_m, far_m, found = first_m[:-1], first_m[1:], []
    while len(near_m):
        near, middle, far = profile.lethality(np.stack([near_m, (near_m + far_m) / 2, far_m]))
        found.append(np.stack([near_m, near]) if found else np.stack([first_m, np.append(near, far[-1])]))
        # A chord's miss goes with the square of its length. At an inflection it can meet the middle by
        # chance, so a large step is cut too.
        bend, step = (
            np.sqrt(np.abs((near + far) / 2 - middle) * middle / _TOLERANCE),
            np.abs(near - far) / _STEP,
        )
        wanted = np.maximum(bend, step) / np.maximum(middle, _NOTHING)
        cut = np.flatnonzero((wanted > 1) & (far_m - near_m > 4 * JUMP_M))
        near_m, far_m = near_m[cut], far_m[cut]
        most = np.minimum(_MOST_PIECES, (far_m - near_m) / (2 * JUMP_M))
        pieces = np.minimum(np.ceil(_SPARE * wanted[cut]), most).astype(np.int64)
        ends = np.cumsum(pieces)
        whole = np.repeat(np.arange(len(cut)), pieces)
        near_m = near_m[whole] + ((far_m - near_m) / pieces)[whole] * (
            np.arange(len(whole)) - (ends - pieces)[whole]
        )
        next_m = np.roll(near_m, -1)
        next_m[ends - 1] = far_m
        far_m = next_m
    return np.concatenate(found, axis=1)
