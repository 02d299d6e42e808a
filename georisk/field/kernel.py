"""The compiled loop that sums terms at points."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from georisk import jit
from georisk.scenarios.compiled import signed_distances
from georisk.scenarios.harm import Array

TILE = 256
"""Points that are tested for reach together. Neighbours in the list should be neighbours on the ground."""

_BOX = ("west", "south", "east", "north")
TERM = np.dtype(
    [
        *((side, "f8") for side in _BOX),
        *((f"mask_{side}", "f8") for side in _BOX),
        *((name, "f8") for name in ("reach", "table_reach", "mask_margin", "weight", "buckets_per_m")),
        *((name, "f8") for name in ("x", "y", "half_length", "along_x", "along_y")),
        *((name, "i8") for name in ("first_bucket", "first_edge", "end_edge")),
        *((name, "i8") for name in ("mask_first_edge", "mask_end_edge")),
        *((name, "i8") for name in ("first_cut", "cuts", "values_ahead", "row_length")),
    ]
)
"""A term as the kernel reads it. The box holds its core; nothing is added farther than `reach` from it.

A core with edges is a polygon. Any other is centred on `x` and `y`, and is a line if it has a length.
A term with cuts has a row of values for each arc between them, about `x` and `y`.
"""

CUT = np.dtype([("at", "f8"), ("row", "i8")])
"""Where an arc begins, and its row. The first begins at −∞, and the last, at ∞, only ends the list.

About a point, `at` is a bearing in degrees. A line has cuts for its right side and then as many for its
left, where `at` is the distance along it over the distance across.
"""

# A point on a line is taken to be this far to its right, since an arc may end along the line itself.
_OFF_THE_LINE_M = 1e-6

# Unsigned indices spare the compiled code its checks for negative ones.
_ONE = np.uint64(1)

Terms = NDArray[np.void]
Indices = NDArray[np.int64]


def distinct(numbers: Indices) -> Indices:
    """Rising. `np.unique` hashes whole numbers, which is ten times as slow."""
    numbers = np.sort(numbers)
    return numbers[np.diff(numbers, prepend=numbers[:1] - 1) != 0]


@jit.loop
def add_up(
    x: Array,
    y: Array,
    shift: Array,
    jobs: Indices,
    chosen: Indices,
    terms: Terms,
    edges: Array,
    cuts: Terms,
    knots: Array,
    buckets: Indices,
    values: Array,
    scratch: Array,
    total: Array,
) -> None:
    """Adds terms to `total`, taking each point `shift` metres farther from every shape.

    A job is a range of the points and a range of the `chosen` terms. Each point adds its terms in that
    order, so the sum does not depend on tiles or threads. `scratch` holds two tiles, and any one table.
    """
    distances, mask_distances = scratch[:TILE], scratch[TILE:]
    for job in range(len(jobs)):
        for first in range(jobs[job, 0], jobs[job, 1], TILE):
            end = min(first + TILE, jobs[job, 1])
            xs, ys, shifts, sums = x[first:end], y[first:end], shift[first:end], total[first:end]
            west, south, east, north, slack = np.inf, np.inf, -np.inf, -np.inf, 0.0
            for i in range(len(xs)):
                west, east = min(west, xs[i]), max(east, xs[i])
                south, north = min(south, ys[i]), max(north, ys[i])
                slack = max(slack, -shifts[i])

            for place in range(jobs[job, 2], jobs[job, 3]):
                term = terms[chosen[place]]
                gap_x = max(max(term["west"] - east, west - term["east"]), 0.0)
                gap_y = max(max(term["south"] - north, south - term["north"]), 0.0)
                if gap_x * gap_x + gap_y * gap_y > (term["reach"] + slack) * (term["reach"] + slack):
                    continue
                own = values[term["values_ahead"] :]
                if term["half_length"] > 0:
                    _add_line(term, xs, ys, shifts, cuts, knots, own, buckets, scratch, sums)
                    continue

                # Distances come first, in loops with no branches, which the compiler can vectorise.
                if term["end_edge"] > term["first_edge"]:
                    signed_distances(xs, ys, edges[term["first_edge"] : term["end_edge"]], distances)
                else:
                    centre_x, centre_y = term["x"], term["y"]
                    for i in range(len(xs)):
                        dx, dy = xs[i] - centre_x, ys[i] - centre_y
                        distances[i] = math.sqrt(dx * dx + dy * dy)
                if term["cuts"]:
                    _add_arcs(term, xs, ys, shifts, distances, cuts, knots, own, buckets, sums)
                    continue
                gap_x = max(term["mask_west"] - east, west - term["mask_east"])
                gap_y = max(term["mask_south"] - north, south - term["mask_north"])
                mask_edges = edges[term["mask_first_edge"] : term["mask_end_edge"]]
                near_mask = len(mask_edges) > 0 and max(gap_x, gap_y) <= term["mask_margin"] + slack
                if near_mask:
                    signed_distances(xs, ys, mask_edges, mask_distances)

                reach, per_m, weight = term["table_reach"], term["buckets_per_m"], term["weight"]
                first_bucket = term["first_bucket"]
                for i in range(len(xs)):
                    distance = max(distances[i] + shifts[i], 0.0)
                    if near_mask and mask_distances[i] + shifts[i] <= term["mask_margin"]:
                        sums[i] += weight
                    elif distance < reach:
                        low = knot_before(distance, first_bucket + int(distance * per_m), knots, buckets)
                        along = (distance - knots[low]) / (knots[low + _ONE] - knots[low])
                        sums[i] += weight * (own[low] + along * (own[low + _ONE] - own[low]))


@jit.inner
def knot_before(distance: float, bucket: int, knots: Array, buckets: Indices) -> np.uint64:
    low, high = np.uint64(buckets[np.uint64(bucket)]), np.uint64(buckets[np.uint64(bucket + 1)])
    while low < high:
        middle = (low + high + _ONE) >> _ONE
        if knots[middle] <= distance:
            low = middle
        else:
            high = middle - _ONE
    return low


@jit.inner
def _add_arcs(
    term: Any,
    x: Array,
    y: Array,
    shift: Array,
    distances: Array,
    cuts: Terms,
    knots: Array,
    values: Array,
    buckets: Indices,
    total: Array,
) -> None:
    """A bound takes the extreme of all the arcs that its circle touches. The apex itself has the highest."""
    for i in range(len(x)):
        distance = max(distances[i] + shift[i], 0.0)
        if distance >= term["table_reach"]:
            continue
        low = np.int64(
            knot_before(
                distance, term["first_bucket"] + int(distance * term["buckets_per_m"]), knots, buckets
            )
        )
        along = (distance - knots[low]) / (knots[low + 1] - knots[low])
        dx, dy = x[i] - term["x"], y[i] - term["y"]
        apart, half_deg = math.sqrt(dx * dx + dy * dy), 0.0
        if abs(shift[i]) >= apart:
            half_deg = 180.0
        elif shift[i]:
            half_deg = math.degrees(math.asin(abs(shift[i]) / apart))
        first_deg = math.degrees(math.atan2(dx, dy)) - half_deg
        first_deg += 360 * (first_deg < 0)
        cut = term["first_cut"]
        while cuts[cut + 1]["at"] <= first_deg:
            cut += 1
        value = np.inf if shift[i] > 0 else 0.0
        while cuts[cut]["at"] <= first_deg + 2 * half_deg:
            knot = low + cuts[cut]["row"] * term["row_length"]
            in_arc = values[knot] + along * (values[knot + 1] - values[knot])
            value = min(value, in_arc) if shift[i] > 0 else max(value, in_arc)
            cut += 1
        total[i] += term["weight"] * value


@jit.inner
def _add_line(
    term: Any,
    x: Array,
    y: Array,
    shift: Array,
    cuts: Terms,
    knots: Array,
    values: Array,
    buckets: Indices,
    scratch: Array,
    total: Array,
) -> None:
    """The exact integral along a straight line of a table that is linear in distance squared."""
    half_length, reach = term["half_length"], term["table_reach"]
    for i in range(len(x)):
        dx, dy = x[i] - term["x"], y[i] - term["y"]
        right = dx * term["along_y"] - dy * term["along_x"]
        along = dx * term["along_x"] + dy * term["along_y"]
        beyond = max(abs(along) - half_length, 0.0)
        within = reach - min(shift[i], 0.0)
        if right * right + beyond * beyond >= within * within:
            continue
        if term["cuts"] and not shift[i]:
            first_cut = term["first_cut"] + (right <= -_OFF_THE_LINE_M) * term["cuts"]
            across = max(abs(right), _OFF_THE_LINE_M)
            integral = _arc_by_arc(term, across, along, first_cut, cuts, knots, values, buckets)
        elif term["cuts"]:
            radius, integral = abs(shift[i]), np.inf if shift[i] > 0 else 0.0
            for side in range(2):
                if right - radius <= -_OFF_THE_LINE_M if side else right + radius > -_OFF_THE_LINE_M:
                    across, first_cut = -right if side else right, term["first_cut"] + side * term["cuts"]
                    beside = _by_arcs(
                        term, across, along, shift[i], first_cut, cuts, knots, values, buckets, scratch
                    )
                    integral = min(integral, beside) if shift[i] > 0 else max(integral, beside)
        else:
            # The integral grows towards the line and towards its middle, so this bounds it for any shift.
            across, along = max(abs(right) + shift[i], 0.0), max(abs(along) + shift[i], 0.0)
            # Up to here from the foot of the perpendicular, the line lies on both sides or on neither.
            inner, integral = abs(along - half_length), 0.0
            for sides in range(1, 2 + (along < half_length)):
                start, end = (inner, along + half_length) if sides == 1 else (0.0, inner)
                low, high = _knots_over(term, across, start, end, knots, buckets)
                integral += sides * _outwards(across, start, end, low, high, knots, values, 0)
        total[i] += term["weight"] * integral


@jit.inner
def _arc_by_arc(
    term: Any,
    across: float,
    along: float,
    cut: int,
    cuts: Terms,
    knots: Array,
    values: Array,
    buckets: Indices,
) -> float:
    """The integral at a point on one side of a line."""
    reach = term["table_reach"]
    half_chord = math.sqrt(max(reach * reach - across * across, 0.0))
    start, end = max(along - term["half_length"], -half_chord), min(along + term["half_length"], half_chord)
    before, integral = _knot_at(term, across, start, knots, buckets), 0.0
    while start < end:
        while across * cuts[cut + 1]["at"] <= start:
            cut += 1
        stop = min(min(across * cuts[cut + 1]["at"], end), 0.0 if start < 0 else end)
        after = _knot_at(term, across, stop, knots, buckets)
        low, high = min(before, after), max(before, after)
        inner, outer = min(abs(start), abs(stop)), max(abs(start), abs(stop))
        ahead = cuts[cut]["row"] * term["row_length"]
        integral += _outwards(across, inner, outer, low, high + (knots[high] < reach), knots, values, ahead)
        start, before = stop, after
    return integral


@jit.inner
def _by_arcs(
    term: Any,
    across: float,
    along: float,
    shift: float,
    first: int,
    cuts: Terms,
    knots: Array,
    values: Array,
    buckets: Indices,
    scratch: Array,
) -> float:
    """A bound on it, in stretches over which the same arcs can hold the point."""
    radius, is_least = abs(shift), shift > 0
    nearest, farthest = max(across - radius, _OFF_THE_LINE_M), max(across + radius, _OFF_THE_LINE_M)
    across = farthest if is_least else nearest
    # A bound may move a long line's ends, which is tight beside it. For a short one it moves each leak.
    slide = shift if term["half_length"] < term["table_reach"] / 4 else 0.0
    half_length, reach = term["half_length"] - (shift - slide), term["table_reach"] + radius
    start, end = max(along - half_length, -reach), min(along + half_length, reach)
    last, integral = first, 0.0
    while start < end:
        leaves = max(nearest * cuts[first + 1]["at"], farthest * cuts[first + 1]["at"]) + abs(slide)
        enters = min(nearest * cuts[last + 1]["at"], farthest * cuts[last + 1]["at"]) - abs(slide)
        if leaves <= start or enters <= start:
            first += leaves <= start
            last += enters <= start
            continue
        stop = min(leaves, enters, end, 0.0 if start < 0 else end)
        inner, outer = min(abs(start), abs(stop)) + slide, max(abs(start), abs(stop)) + slide
        low, high = _knots_over(term, across, max(inner, 0.0), max(outer, 0.0), knots, buckets)
        row, ahead = values, cuts[first]["row"] * term["row_length"]
        if last > first:
            row, ahead = scratch, -low
            for knot in range(low, high + 1):
                extreme = np.inf if is_least else 0.0
                for cut in range(first, last + 1):
                    value = values[knot + cuts[cut]["row"] * term["row_length"]]
                    extreme = min(extreme, value) if is_least else max(extreme, value)
                row[knot - low] = extreme
        # What a bound slides past the foot of the perpendicular counts as at the foot.
        integral += (min(outer, 0.0) - min(inner, 0.0)) * row[low + ahead]
        integral += _outwards(across, max(inner, 0.0), max(outer, 0.0), low, high, knots, row, ahead)
        start = stop
    return integral


@jit.inner
def _knots_over(
    term: Any, across: float, start: float, end: float, knots: Array, buckets: Indices
) -> tuple[int, int]:
    """The knots around a stretch of a line, which is measured from the foot of the perpendicular."""
    high = _knot_at(term, across, end, knots, buckets)
    return _knot_at(term, across, start, knots, buckets), high + (knots[high] < term["table_reach"])


@jit.inner
def _knot_at(term: Any, across: float, along: float, knots: Array, buckets: Indices) -> int:
    distance = min(math.sqrt(across * across + along * along), term["table_reach"])
    bucket = term["first_bucket"] + int(distance * term["buckets_per_m"])
    return int(np.int64(knot_before(distance, bucket, knots, buckets)))


@jit.inner_sum
def _outwards(
    across: float, start: float, end: float, low: int, high: int, knots: Array, values: Array, ahead: int
) -> float:
    """The integral over that stretch. The loop has no branches, so that the compiler can vectorise it."""
    integral = 0.0
    for step in range(high - low):
        knot, index = np.uint64(low + step), np.uint64(low + step + ahead)
        near, far = knots[knot], knots[knot + _ONE]
        near_square, far_square = (near - across) * (near + across), (far - across) * (far + across)
        inner = min(max(math.sqrt(max(near_square, 0.0)), start), end)
        outer = min(max(math.sqrt(max(far_square, 0.0)), start), end)
        mean_square = (inner * inner + inner * outer + outer * outer) * (1 / 3)
        share = min(max((mean_square - near_square) / ((far - near) * (far + near)), 0.0), 1.0)
        integral += (outer - inner) * (values[index] + share * (values[index + _ONE] - values[index]))
    return integral
