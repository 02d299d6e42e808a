"""The compiled loop that sums terms at points."""

import math
from typing import Any

import numpy as np

from georisk import jit
from georisk.consequences.compiled import signed_distances
from georisk.consequences.shape import Array
from georisk.field.along_lines import add_line
from georisk.field.lookup import ONE, knot_before
from georisk.field.lookup import Indices as Indices
from georisk.field.lookup import Terms as Terms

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


def distinct(numbers: Indices) -> Indices:
    """Rising. `np.unique` hashes whole numbers, which is ten times as slow."""
    numbers = np.sort(numbers)
    firsts: Indices = numbers[np.diff(numbers, prepend=numbers[:1] - 1) != 0]
    return firsts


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
                    add_line(term, xs, ys, shifts, cuts, knots, own, buckets, scratch, sums)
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
                        along = (distance - knots[low]) / (knots[low + ONE] - knots[low])
                        sums[i] += weight * (own[low] + along * (own[low + ONE] - own[low]))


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
