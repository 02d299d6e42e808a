"""The compiled loop that halves triangles until a table's sum over them is known well enough."""

import math

from georisk import jit
from georisk.consequences.shape import Array
from georisk.field.lookup import Indices, knot_before

SMOOTH_BEND = 0.004
SMOOTH_RANGE = 1.1
"""A triangle whose values are this near to a plane, and to each other, takes the value at its centroid."""
SMALLEST_M = 1e-4

_SLACK_M = 1e-7
# Within this range of values, and this many radii from a convex core, an error is of the second order.
_CURVED_RANGE = 2.0
_CLEARANCE = 4.0


@jit.loop
def refine(
    corners: Array,
    heads: Array,
    core: Array,
    is_convex: bool,
    mask: Array,
    margin: float,
    mask_reach: float,
    knots: Array,
    buckets: Indices,
    buckets_per_m: float,
    values: Array,
    allowed: float,
    stack: Array,
    found: Array,
) -> None:
    """`found` has each triangle's sum, its error at most, and how many of its pieces have an error.

    `values` has the table's rows for the most, the value and the least. A row of `stack` is a piece: three
    corners, and its people.
    """
    for index in range(len(corners)):
        if found[index, 1] <= allowed:
            continue
        total = errors = count = 0.0
        ax, ay, bx, by = (
            corners[index, 0, 0],
            corners[index, 0, 1],
            corners[index, 1, 0],
            corners[index, 1, 1],
        )
        cx, cy, people, depth = corners[index, 2, 0], corners[index, 2, 1], heads[index], 0
        while True:
            x, y = ax + ((bx - ax) + (cx - ax)) * (1 / 3), ay + ((by - ay) + (cy - ay)) * (1 / 3)
            radius = math.sqrt(
                max(_square(ax - x, ay - y), max(_square(bx - x, by - y), _square(cx - x, cy - y)))
            )
            distance, shift = _distance(x, y, core), radius + _SLACK_M
            most = _value(distance - shift, knots, buckets, buckets_per_m, values, 0)
            middle = _value(distance, knots, buckets, buckets_per_m, values, 1)
            least = _value(distance + shift, knots, buckets, buckets_per_m, values, 2)
            is_clear = is_convex
            if len(mask) > 0 and distance - shift <= mask_reach:
                beyond = _distance(x, y, mask) - margin
                is_clear &= beyond > shift
                most = 1.0 if beyond <= shift else most
                middle = 1.0 if beyond <= 0 else middle
                least = 1.0 if beyond <= -shift else least
            is_smooth = (
                most <= SMOOTH_RANGE * least and abs(most + least - 2 * middle) <= SMOOTH_BEND * middle
            )
            error = 0.0 if is_smooth or radius <= SMALLEST_M else people * max(most - middle, middle - least)
            if error > 0 and most <= _CURVED_RANGE * least and distance > _CLEARANCE * radius and is_clear:
                # The slope cancels about the centroid. The table's bend is left, and that of its circles.
                bends = abs(most + least - 2 * middle) + (most - least) / 2 * radius / distance
                error = min(error, people * bends)
            if error > allowed and depth < len(stack):
                # The corners turn until `a` faces the longest side.
                facing_a, facing_b = _square(bx - cx, by - cy), _square(cx - ax, cy - ay)
                if _square(ax - bx, ay - by) > max(facing_a, facing_b):
                    ax, ay, bx, by, cx, cy = cx, cy, ax, ay, bx, by
                elif facing_b > facing_a:
                    ax, ay, bx, by, cx, cy = bx, by, cx, cy, ax, ay
                x, y, people, piece = (bx + cx) / 2, (by + cy) / 2, people / 2, stack[depth]
                piece[0], piece[1], piece[2], piece[3] = x, y, cx, cy
                piece[4], piece[5], piece[6] = ax, ay, people
                ax, ay, bx, by, cx, cy, depth = x, y, ax, ay, bx, by, depth + 1
                continue
            total, errors, count = total + people * middle, errors + error, count + (error > 0)
            if not depth:
                break
            depth -= 1
            piece = stack[depth]
            ax, ay, bx, by, cx, cy, people = (
                piece[0],
                piece[1],
                piece[2],
                piece[3],
                piece[4],
                piece[5],
                piece[6],
            )
        found[index, 0], found[index, 1], found[index, 2] = total, errors, count


@jit.inner
def _square(x: float, y: float) -> float:
    return x * x + y * y


@jit.inner
def _distance(x: float, y: float, edges: Array) -> float:
    """From a point, or from a polygon's outline and negative inside it."""
    if len(edges) == 1:
        return math.sqrt(_square(x - edges[0, 0], y - edges[0, 1]))
    squared, is_inside = math.inf, False
    for edge in range(len(edges)):
        dx, dy = x - edges[edge, 0], y - edges[edge, 1]
        run, rise = edges[edge, 2] - edges[edge, 0], edges[edge, 3] - edges[edge, 1]
        along = min(max((dx * run + dy * rise) / _square(run, rise), 0.0), 1.0)
        squared = min(squared, _square(dx - along * run, dy - along * rise))
        is_inside ^= ((edges[edge, 1] > y) != (edges[edge, 3] > y)) & ((dx * rise < run * dy) == (rise > 0))
    return -math.sqrt(squared) if is_inside else math.sqrt(squared)


@jit.inner
def _value(distance: float, knots: Array, buckets: Indices, per_m: float, values: Array, row: int) -> float:
    distance = max(distance, 0.0)
    if distance >= knots[len(knots) - 1]:
        return 0.0
    low = int(knot_before(distance, int(distance * per_m), knots, buckets))
    along = (distance - knots[low]) / (knots[low + 1] - knots[low])
    return float(values[row, low] + along * (values[row, low + 1] - values[row, low]))
