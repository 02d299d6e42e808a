"""Terms as the flat arrays that the kernel reads."""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal

import numpy as np
import shapely
from shapely.geometry import LineString, Point
from shapely.geometry.base import BaseGeometry

from georisk.consequences.lines import edges_of
from georisk.consequences.shape import EDGE_M, Array
from georisk.field import kernel
from georisk.field.kernel import Indices
from georisk.field.terms import Term

Bound = Literal["value", "most", "least"]
"""The sum at a point, or a bound on it within a radius of the point."""

# Covers rounding in the distances, so that a bound is never on the wrong side of a jump.
_BOUND_SLACK_M = 1e-7
_NO_CUTS = np.zeros(0, kernel.CUT)


class Packed:
    def __init__(self, terms: Sequence[Term]) -> None:
        tables = list(dict.fromkeys(term.table for term in terms))
        first_knots = np.cumsum([0, *(len(table.knots_m) for table in tables)])
        buckets = [table.buckets + first for table, first in zip(tables, first_knots, strict=False)]
        first_bucket = dict(zip(tables, np.cumsum([0, *map(len, buckets)]), strict=False))
        self.buckets = np.concatenate([np.zeros(0, np.int64), *buckets])
        self.knots = _joined(table.knots_m for table in tables)
        self._tables = tables
        self._values: dict[Bound, Array] = {}
        first_values = np.cumsum([0, *(table.values.size for table in tables)])
        values_ahead = dict(zip(tables, first_values - first_knots, strict=False))
        cuts = [_cuts(term) for term in terms]
        first_cuts = np.cumsum([0, *map(len, cuts)])
        self._cuts = np.concatenate([_NO_CUTS, *(each for each in cuts if len(each))])

        spans: dict[BaseGeometry, tuple[int, int]] = {}
        edges, end = [np.zeros((0, 4))], 0

        def span(core: BaseGeometry) -> tuple[int, int]:
            if isinstance(core, Point | LineString):
                return 0, 0
            if core not in spans:
                nonlocal end
                edges.append(edges_of(core))
                spans[core], end = (end, end + len(edges[-1])), end + len(edges[-1])
            return spans[core]

        packed = (_pack(term, span, first_bucket[term.table]) for term in terms)
        names = kernel.TERM.names or ()
        self.terms = np.array([tuple(each.get(name, 0) for name in names) for each in packed], kernel.TERM)
        self._edges = np.concatenate(edges)
        self.terms["first_cut"] = first_cuts[:-1]
        self.terms["cuts"] = np.diff(first_cuts) // np.where(self.terms["half_length"] > 0, 2, 1)
        self.terms["values_ahead"] = [values_ahead[term.table] for term in terms]
        self._scratch_size = max(2 * kernel.TILE, int(self.terms["row_length"].max(initial=0)))

    def __getstate__(self) -> dict[str, object]:
        """A cluster's workers join the values again, which is quicker than sending them."""
        return vars(self) | {"_values": {}}

    def values(self, reading: Bound) -> Array:
        """A table's bound is its highest value from there outwards, or its lowest from there inwards."""
        if reading not in self._values:
            found = (table.values for table in self._tables)
            if reading == "most":
                found = (np.maximum.accumulate(each[..., ::-1], axis=-1)[..., ::-1] for each in found)
            elif reading == "least":
                found = (np.minimum.accumulate(each, axis=-1) for each in found)
            self._values[reading] = _joined(found)
        return self._values[reading]

    def add_up(
        self, reading: Bound, x: Array, y: Array, radius_m: Array, jobs: Indices, chosen: Indices
    ) -> Array:
        """A job is a row of the first and end point, and the first and end place in `chosen`."""
        # One memory layout, so that the kernel is compiled once.
        x, y = (np.require(each, float, ["C", "W", "A"]) for each in (x, y))
        tables = self.terms, self._edges, self._cuts, self.knots, self.buckets, self.values(reading)
        total, scratch = np.zeros(len(x)), np.empty(self._scratch_size)
        jobs = np.ascontiguousarray(jobs, np.int64)
        kernel.add_up(x, y, shift_for(reading, radius_m), jobs, chosen, *tables, scratch, total)
        return total


def shift_for(reading: Bound, radius_m: Array) -> Array:
    """How much farther from every shape the points are taken to be."""
    if reading == "value":
        return np.zeros(len(radius_m))
    return radius_m + _BOUND_SLACK_M if reading == "least" else -_BOUND_SLACK_M - radius_m


def _joined(arrays: Iterable[Array]) -> Array:
    return np.concatenate([np.zeros(0), *(each.ravel() for each in arrays)])


def _cuts(term: Term) -> kernel.Terms:
    edges_deg = np.array(term.table.edges_deg)
    if not len(edges_deg):
        return _NO_CUTS
    rows = np.arange(len(edges_deg))
    if not isinstance(term.core, LineString):
        # Twice round, so that a range of bearings need not wrap.
        return _ended(np.r_[edges_deg, edges_deg + 360], np.r_[rows[-1], rows, rows], 2 * len(rows))
    heading_deg = np.degrees(np.arctan2(*np.diff(term.core.coords, axis=0)[0]))
    sides = []
    for sign in (1, -1):
        # Going along the line, a point turns from straight behind a leak to straight ahead of it.
        turns_deg = np.sort(sign * (edges_deg - heading_deg) % 360)[::-1]
        turns_deg = turns_deg[(turns_deg > 0) & (turns_deg < 180)]
        middles_deg = heading_deg + sign * (np.r_[180, turns_deg] + np.r_[turns_deg, 0]) / 2
        arcs = rows[np.searchsorted(edges_deg, middles_deg % 360, side="right") - 1]
        sides.append(_ended(1 / np.tan(np.radians(turns_deg)), arcs, len(rows)))
    return np.concatenate(sides)


def _ended(between: Array, rows: Indices, room: int) -> kernel.Terms:
    cuts = np.zeros(room + 2, kernel.CUT)
    cuts["at"] = np.r_[-np.inf, between, np.full(room + 1 - len(between), np.inf)]
    cuts["row"][: len(rows)] = rows
    return cuts


def _pack(term: Term, span: Callable[[BaseGeometry], tuple[int, int]], first_bucket: int) -> dict[str, float]:
    west, south, east, north = term.core.bounds
    packed = {
        "west": west,
        "south": south,
        "east": east,
        "north": north,
        "x": term.apex[0] if term.apex else (west + east) / 2,
        "y": term.apex[1] if term.apex else (south + north) / 2,
        "row_length": len(term.table.knots_m),
        "reach": term.table.reach_m,
        "table_reach": term.table.reach_m,
        "weight": term.weight,
        "buckets_per_m": term.table.buckets_per_m,
        "first_bucket": first_bucket,
        "first_edge": span(term.core)[0],
        "end_edge": span(term.core)[1],
    }
    if isinstance(term.core, LineString):
        along_x, along_y = np.diff(term.core.coords, axis=0)[0] / term.core.length
        packed |= {"half_length": term.core.length / 2, "along_x": along_x, "along_y": along_y}
    if term.mask:
        margin_m = term.mask.margin_m + EDGE_M
        farthest_m = float(shapely.hausdorff_distance(term.core, term.mask.core)) + margin_m
        packed |= dict(
            zip(("mask_west", "mask_south", "mask_east", "mask_north"), term.mask.core.bounds, strict=True),
            reach=max(term.table.reach_m, farthest_m),
            mask_margin=margin_m,
            mask_first_edge=span(term.mask.core)[0],
            mask_end_edge=span(term.mask.core)[1],
        )
    return packed
