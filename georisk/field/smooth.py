"""Compiled loops for the sketch: which terms are smooth over a square, and its polynomials at points."""

import math
from typing import Any

import numpy as np

from georisk import jit
from georisk.consequences.shape import Array
from georisk.field.lookup import Indices, Terms, knot_before

ORDER = 8
"""A polynomial has this many coefficients each way."""

MARGIN = 1.25
"""A polynomial holds over its square widened by this factor, so that it can bound circles at the edge."""

_SAMPLES = -np.cos(np.linspace(0, math.pi, 3 * ORDER - 2))
NODES = _SAMPLES[::3].copy()
"""Chebyshev's, from −1 to 1."""
_FROM_NODES = np.vander(_SAMPLES, ORDER) @ np.linalg.inv(np.vander(NODES, ORDER))

# The tables' own kinks miss a polynomial by about this share, so it is no sign of roughness.
_NOISE = 1.5e-4
# The samples beside a jump are missed by at least a third of it.
_ERROR_PER_MISS = 3.0
# Distance from a point is itself a polynomial only over a square that is this many half-widths away.
_CLEARANCE = 3.0


@jit.loop
def roughness(
    x: Array,
    y: Array,
    halves_m: Array,
    chosen: Indices,
    terms: Terms,
    knots: Array,
    buckets: Indices,
    values: Array,
    samples: Array,
    errors: Array,
) -> None:
    """For pairs of a square and a term: by how much a polynomial may miss the term there, beyond `_NOISE`.

    The table is tried against a polynomial in distance, over each range that the square spans from a leak.
    """
    for pair in range(len(x)):
        term, half_m, errors[pair] = terms[chosen[pair]], halves_m[pair], np.inf
        if term["cuts"] or term["end_edge"] > term["first_edge"]:
            continue
        gap_x = max(term["mask_west"] - x[pair], x[pair] - term["mask_east"])
        gap_y = max(term["mask_south"] - y[pair], y[pair] - term["mask_north"])
        if term["mask_end_edge"] and max(gap_x, gap_y) <= half_m + term["mask_margin"]:
            continue
        dx, dy, half_length = x[pair] - term["x"], y[pair] - term["y"], term["half_length"]
        if half_length > 0:
            along_x, along_y = term["along_x"], term["along_y"]
            dx, dy = dx * along_x + dy * along_y, dx * along_y - dy * along_x
        short, long, radius = max(abs(dx) - half_length, 0.0), abs(dx) + half_length, math.sqrt(2) * half_m
        middle, last = math.sqrt(short * short + dy * dy), math.sqrt(long * long + dy * dy)
        if middle < (1 + _CLEARANCE) * half_m:
            continue
        worst = _miss(term, last, radius, knots, buckets, values, samples)
        while middle < min(last, term["table_reach"] + radius):
            worst = max(worst, _miss(term, middle, radius, knots, buckets, values, samples))
            middle += radius
        errors[pair] = _ERROR_PER_MISS * worst * term["weight"] * (2 * half_length if half_length else 1.0)


@jit.inner
def _miss(
    term: Any, middle: float, radius: float, knots: Array, buckets: Indices, values: Array, samples: Array
) -> float:
    worst = 0.0
    for i in range(len(_SAMPLES)):
        distance, samples[i] = middle + radius * _SAMPLES[i], 0.0
        if distance < term["table_reach"]:
            bucket = term["first_bucket"] + int(distance * term["buckets_per_m"])
            low = np.int64(knot_before(distance, bucket, knots, buckets))
            along = (distance - knots[low]) / (knots[low + 1] - knots[low])
            if term["half_length"] > 0:
                along *= (distance + knots[low]) / (knots[low + 1] + knots[low])
            low += term["values_ahead"]
            samples[i] = values[low] + along * (values[low + 1] - values[low])
    is_rough = False
    for i in range(len(_SAMPLES)):
        miss = -samples[i]
        for node in range(ORDER):
            miss += _FROM_NODES[i, node] * samples[3 * node]
        is_rough |= abs(miss) > _NOISE * samples[i]
        worst = max(worst, abs(miss))
    return worst if is_rough else 0.0


@jit.loop
def descend(x: Array, y: Array, radius_m: Array, boxes: Array, family: Indices, found: Indices) -> int:
    """Finds the smallest square that can bound each circle, or `-1 - its place` if that is unmade.

    It skips the circles that have a square, and gives the number that still have none. A row of `boxes` has a
    square's centre and half its side. One of `family` has its four children and its parent. A child is 0 if
    there is none, and −1 if unmade.
    """
    square = waiting = 0
    for i in range(len(x)):
        if found[i] >= 0:
            continue
        # Neighbours in the list are mostly near on the ground, so the search starts from the last square.
        while square:
            dx, dy, half = x[i] - boxes[square, 0], y[i] - boxes[square, 1], boxes[square, 2]
            if max(abs(dx), abs(dy)) < half and max(abs(dx), abs(dy)) + radius_m[i] < MARGIN * half:
                break
            square = family[square, 4]
        while True:
            dx, dy, half = x[i] - boxes[square, 0], y[i] - boxes[square, 1], boxes[square, 2] / 2
            quarter = (dx >= 0) + 2 * (dy >= 0)
            child, found[i] = family[square, quarter], square
            if child == 0 or max(abs(abs(dx) - half), abs(abs(dy) - half)) + radius_m[i] > MARGIN * half:
                break
            if child < 0:
                found[i] = -1 - (4 * square + quarter)
                waiting += 1
                break
            square = child
    return waiting


@jit.loop
def add_polynomials(
    x: Array,
    y: Array,
    shift_m: Array,
    jobs: Indices,
    boxes: Array,
    coefficients: Array,
    floors: Array,
    total: Array,
) -> None:
    """Adds the polynomial of each job's square. With a shift, it is a bound, from the slope and the bend."""
    for job in range(len(jobs)):
        first, end, square = jobs[job, 0], jobs[job, 1], jobs[job, 2]
        own, per_m = coefficients[square], 1 / (MARGIN * boxes[square, 2])
        bend = -1.0
        for point in range(first, end):
            u, v = (x[point] - boxes[square, 0]) * per_m, (y[point] - boxes[square, 1]) * per_m
            if not shift_m[point]:
                total[point] += max(_value(own, u, v), floors[square])
                continue
            if bend < 0:
                bend = 0.0
                for i in range(ORDER):
                    for j in range(ORDER):
                        bend += abs(own[i, j]) * (i + j) * (i + j - 1) / 2
            value, slope = _value_and_slope(own, u, v)
            away = shift_m[point] * per_m
            total[point] += max(value - away * (slope + abs(away) * bend), floors[square])


@jit.inner_sum
def _value(own: Array, u: float, v: float) -> float:
    value = 0.0
    for i in range(ORDER - 1, -1, -1):
        row = 0.0
        for j in range(ORDER - 1, -1, -1):
            row = row * v + own[i, j]
        value = value * u + row
    return value


@jit.inner_sum
def _value_and_slope(own: Array, u: float, v: float) -> tuple[float, float]:
    value = by_u = by_v = 0.0
    for i in range(ORDER - 1, -1, -1):
        row = row_by_v = 0.0
        for j in range(ORDER - 1, -1, -1):
            row_by_v, row = row_by_v * v + row, row * v + own[i, j]
        by_u, by_v, value = by_u * u + value, by_v * u + row_by_v, value * u + row
    return value, math.sqrt(by_u * by_u + by_v * by_v)
