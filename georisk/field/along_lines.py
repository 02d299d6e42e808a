"""The kernel's integrals along a straight pipe."""

import math
from typing import Any

import numpy as np

from georisk import jit
from georisk.consequences.shape import Array
from georisk.field.lookup import ONE, Indices, Terms, knot_before

# A point on a line is taken to be this far to its right, since an arc may end along the line itself.
_OFF_THE_LINE_M = 1e-6


@jit.inner
def add_line(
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
        near, far = knots[knot], knots[knot + ONE]
        near_square, far_square = (near - across) * (near + across), (far - across) * (far + across)
        inner = min(max(math.sqrt(max(near_square, 0.0)), start), end)
        outer = min(max(math.sqrt(max(far_square, 0.0)), start), end)
        mean_square = (inner * inner + inner * outer + outer * outer) * (1 / 3)
        share = min(max((mean_square - near_square) / ((far - near) * (far + near)), 0.0), 1.0)
        integral += (outer - inner) * (values[index] + share * (values[index + ONE] - values[index]))
    return integral
