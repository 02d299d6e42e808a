"""The risk field: its value at points, and bounds on it around them."""

from collections import defaultdict
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property

import numba
import numpy as np
import shapely
from shapely.geometry import LineString
from shapely.geometry.base import BaseGeometry

from georisk.field import kernel
from georisk.field.tables import Table
from georisk.field.terms import Term, merge
from georisk.scenarios.harm import EDGE_M, Array, Harm, People
from georisk.scenarios.lines import edges_of
from georisk.scenarios.row import Row, RowHarm
from georisk.scenarios.scenario import Scenario

SOURCE_SPACING_M = 25.0

_POINTS_PER_JOB = 16 * kernel.TILE
_LEAST_WORK_FOR_THREADS = 50_000
_LEAST_TERMS_FOR_SORTING = 300
# Covers rounding in the distances, so that a bound is never on the wrong side of a jump.
_BOUND_SLACK_M = 1e-7
_NO_CUTS = np.zeros(0, kernel.CUT)


class Field:
    """The sum of `frequency × lethality` over some harms. Coordinates are flat arrays, in metres."""

    def __init__(self, harms: Iterable[tuple[float, Harm]]) -> None:
        tabled: list[tuple[float, Harm]] = []
        self.rows: dict[Row, float] = defaultdict(float)
        """Rows of flames, with their frequencies. No table holds them, so each point is worked out."""
        for frequency, harm in harms:
            if not isinstance(harm, RowHarm):
                tabled.append((frequency, harm))
                continue
            for row, share in zip(harm.rows, harm.way_shares.tolist(), strict=True):
                if frequency * share:
                    self.rows[row] += frequency * share
        self._row_boxes = np.array([row.layout.pool.core.bounds for row in self.rows]).reshape(-1, 4)
        self._row_boxes += np.outer([row.safe_beyond_m for row in self.rows], [-1, -1, 1, 1])
        self.terms = merge(tabled)
        self._tables = list(dict.fromkeys(term.table for term in self.terms))
        first_knots = np.cumsum([0, *(len(table.knots_m) for table in self._tables)])
        buckets = [_buckets(table) + first for table, first in zip(self._tables, first_knots, strict=False)]
        first_bucket = dict(zip(self._tables, np.cumsum([0, *map(len, buckets)]), strict=False))
        self._buckets = np.concatenate([np.zeros(0, np.int64), *buckets])
        self._knots = self._joined(table.knots_m for table in self._tables)
        self._values = self._joined(table.values for table in self._tables)
        first_values = np.cumsum([0, *(table.values.size for table in self._tables)])
        values_ahead = dict(zip(self._tables, first_values - first_knots, strict=False))
        cuts = [_cuts(term) for term in self.terms]
        first_cuts = np.cumsum([0, *map(len, cuts)])
        self._cuts = np.concatenate([_NO_CUTS, *(each for each in cuts if len(each))])

        polygons = [term.core for term in self.terms] + [term.mask.core for term in self.terms if term.mask]
        edges = {polygon: edges_of(polygon) for polygon in dict.fromkeys(polygons)}
        ends = np.cumsum([len(each) for each in edges.values()])
        spans = {polygon: (end - len(edges[polygon]), end) for polygon, end in zip(edges, ends, strict=True)}
        self._edges = np.concatenate([np.zeros((0, 4)), *edges.values()])

        self._packed = np.zeros(len(self.terms), kernel.TERM)
        for index, term in enumerate(self.terms):
            for name, value in _pack(term, spans, first_bucket[term.table]).items():
                self._packed[name][index] = value
        self._packed["first_cut"] = first_cuts[:-1]
        self._packed["cuts"] = np.diff(first_cuts) // np.where(self._packed["half_length"] > 0, 2, 1)
        self._packed["values_ahead"] = [values_ahead[term.table] for term in self.terms]

    def at(self, x: Array, y: Array) -> Array:
        return self._sum(x, y, np.zeros(len(x)), self._values)

    def at_most(self, x: Array, y: Array, radius_m: Array) -> Array:
        """No point within the radius has more."""
        return self._sum(x, y, -radius_m - _BOUND_SLACK_M, self._most_from_here_on)

    def at_least(self, x: Array, y: Array, radius_m: Array) -> Array:
        """No point within the radius has less."""
        return self._sum(x, y, radius_m + _BOUND_SLACK_M, self._least_up_to_here)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """A box outside which the field is 0. A field of no terms has none."""
        terms = self._packed
        boxes = np.stack([terms[side] for side in ("west", "south", "east", "north")], axis=1)
        boxes = np.r_[boxes + np.outer(terms["reach"], [-1, -1, 1, 1]), self._row_boxes]
        (west, south), (east, north) = boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)
        return float(west), float(south), float(east), float(north)

    @property
    def cores(self) -> list[BaseGeometry]:
        """Where its harms happen."""
        pools = (row.layout.pool.core for row in self.rows)
        return list(dict.fromkeys((*(term.core for term in self.terms), *pools)))

    @property
    def source_points(self) -> Array:
        """Points on the cores, at most `SOURCE_SPACING_M` apart."""
        points: Array = shapely.get_coordinates(shapely.segmentize(np.array(self.cores), SOURCE_SPACING_M))
        return points

    @cached_property
    def _most_from_here_on(self) -> Array:
        return self._joined(
            np.maximum.accumulate(table.values[..., ::-1], axis=-1)[..., ::-1] for table in self._tables
        )

    @cached_property
    def _least_up_to_here(self) -> Array:
        return self._joined(np.minimum.accumulate(table.values, axis=-1) for table in self._tables)

    @staticmethod
    def _joined(arrays: Iterable[Array]) -> Array:
        return np.concatenate([np.zeros(0), *(each.ravel() for each in arrays)])

    def _sum(self, x: Array, y: Array, shift_m: Array, values: Array) -> Array:
        total = self._sum_terms(x, y, shift_m, values)
        slack_m = np.maximum(-shift_m, 0.0)
        for (row, frequency), (west, south, east, north) in zip(
            self.rows.items(), self._row_boxes, strict=True
        ):
            is_near = np.maximum(np.maximum(west - x, x - east), np.maximum(south - y, y - north)) <= slack_m
            if len(near := np.flatnonzero(is_near)):
                total[near] += frequency * row.lethality(x[near], y[near], shift_m[near])
        return total

    def _sum_terms(self, x: Array, y: Array, shift_m: Array, values: Array) -> Array:
        if len(self.terms) < _LEAST_TERMS_FOR_SORTING or len(x) <= kernel.TILE:
            return self._sum_in_order(x, y, shift_m, values)
        order = _z_order(x, y)
        total = np.empty(len(x))
        total[order] = self._sum_in_order(x[order], y[order], shift_m[order], values)
        return total

    def _sum_in_order(self, x: Array, y: Array, shift_m: Array, values: Array) -> Array:
        # One memory layout, so that the kernel is compiled once.
        x, y, shift_m = (np.require(each, float, ["C", "W", "A"]) for each in (x, y, shift_m))
        total = np.zeros(len(x))

        def add(part: slice) -> None:
            tables = self._packed, self._edges, self._cuts, self._knots, values, self._buckets
            kernel.add_up(x[part], y[part], shift_m[part], *tables, total[part])

        if len(x) <= kernel.TILE or len(x) * len(self.terms) < _LEAST_WORK_FOR_THREADS:
            add(slice(None))
            return total
        threads: int = numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]
        size = min(_POINTS_PER_JOB, -(-len(x) // threads))
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(add, (slice(first, first + size) for first in range(0, len(x), size))))
        return total


def field_of(scenarios: Iterable[Scenario], people: People = "anyone") -> Field:
    return Field(
        (scenario.frequency_per_year * share, harm if people == "anyone" else harm.for_people(people))
        for scenario in scenarios
        for share, harm in scenario.effect.harms
    )


def _z_order(x: Array, y: Array) -> kernel.Indices:
    """An order that keeps neighbours together, so that the kernel can skip more."""
    per_m = 0xFFFF / max(np.ptp(x), np.ptp(y), 1.0)
    bits = ((np.stack([x - x.min(), y - y.min()])) * per_m).astype(np.uint32)
    for width, mask in ((8, 0x00FF00FF), (4, 0x0F0F0F0F), (2, 0x33333333), (1, 0x55555555)):
        bits = (bits | bits << width) & mask
    return np.argsort(bits[0] | bits[1] << 1)


def _buckets_per_m(table: Table) -> float:
    return 4 * len(table.knots_m) / table.reach_m


def _buckets(table: Table) -> kernel.Indices:
    """For equal steps of distance, the last knot before each: the kernel searches only between two."""
    bucket_of_knot = (table.knots_m * _buckets_per_m(table)).astype(np.int64)
    before = np.searchsorted(bucket_of_knot, np.arange(bucket_of_knot[-1] + 2)) - 1
    return np.maximum(before, 0).astype(np.int64)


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


def _ended(between: Array, rows: kernel.Indices, room: int) -> kernel.Terms:
    cuts = np.zeros(room + 2, kernel.CUT)
    cuts["at"] = np.r_[-np.inf, between, np.full(room + 1 - len(between), np.inf)]
    cuts["row"][: len(rows)] = rows
    return cuts


def _pack(term: Term, spans: dict[BaseGeometry, tuple[int, int]], first_bucket: int) -> dict[str, float]:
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
        "buckets_per_m": _buckets_per_m(term.table),
        "first_bucket": first_bucket,
        "first_edge": spans[term.core][0],
        "end_edge": spans[term.core][1],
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
            mask_first_edge=spans[term.mask.core][0],
            mask_end_edge=spans[term.mask.core][1],
        )
    return packed
