"""A field summed over people who are spread evenly in zones."""

import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from georisk.consequences.lines import edges_of
from georisk.consequences.shape import EDGE_M, Array, Shape
from georisk.field import halving
from georisk.field.field import Field
from georisk.field.halving import SMALLEST_M, SMOOTH_BEND, SMOOTH_RANGE
from georisk.field.tables import ProfileTable
from georisk.field.triangles import Triangles

# With the bend of a smooth triangle, this stays under 1 %.
_OPEN_ERROR = 0.005

# A zone that only grazes an edge would need millions of triangles for 1 % of next to nobody.
_MANY_TRIANGLES = 50_000
_FEW_PEOPLE = 1e-3
# The sides of a long row's many sectors would need millions too, but there the errors cancel. It is enough
# that their root sum of squares is within this share, and that the sum has stopped changing by more.
_STEADY = 2e-3
_DEEPEST = 128


def integrate_table(
    table: ProfileTable,
    core: BaseGeometry,
    mask: Shape | None,
    triangles: Triangles,
    people: Array,
    origin: Array,
) -> float:
    """As `integrate`, for a table about one core, with death certain on the mask. It is far faster."""
    shapes = [_outline(each, origin) for each in (core, mask.core if mask else None)]
    most = np.maximum.accumulate(table.values[::-1])[::-1]
    values = np.stack([most, table.values, np.minimum.accumulate(table.values)])
    reach_m, margin_m = table.reach_m, mask.margin_m + EDGE_M if mask else 0.0
    ends = np.concatenate(shapes)[:, :2]
    mask_reach_m = math.hypot(*np.ptp(ends, axis=0)) + margin_m
    near = triangles.near((*ends.min(axis=0), *ends.max(axis=0)), max(reach_m, margin_m))
    corners, heads = triangles.corners[near], triangles.share[near] * people[triangles.zone[near]]
    is_convex = not core.area or core.area >= core.convex_hull.area * (1 - 1e-9)
    found = np.zeros((len(near), 3))
    found[:, 1], stack = np.inf, np.empty((_DEEPEST, 7))
    lookup = table.knots_m, table.buckets, table.buckets_per_m, values
    # Each round settles the triangles that cannot be wrong by more than this, and halves the others.
    allowed = float(np.finfo(float).max)
    while True:
        halving.refine(
            corners,
            heads,
            shapes[0],
            is_convex,
            shapes[1],
            margin_m,
            mask_reach_m,
            *lookup,
            allowed,
            stack,
            found,
        )
        total, error, count = found.sum(axis=0).tolist()
        if error <= _OPEN_ERROR * total or (count > _MANY_TRIANGLES and error <= _FEW_PEOPLE):
            return float(total)
        # Along an edge, the whole error goes with the root of what is allowed.
        allowed = (
            min(allowed, error / count * 4) * min(max((_OPEN_ERROR * total / error) ** 2, 1 / 64), 0.5) / 2
        )


def _outline(core: BaseGeometry | None, origin: Array) -> Array:
    """Its edges. A point is one edge of no length."""
    if core is None:
        return np.zeros((0, 4))
    edges = edges_of(core) if core.area else np.tile(shapely.get_coordinates(core), 2)
    return edges + np.tile(origin, 2)


def integrate(field: Field, triangles: Triangles, people: Array, origin: Array) -> float:
    """The sum of the field over all people, with the field's origin put at `origin`.

    A triangle takes the value at its centroid. Those where the field is not nearly a plane are halved, until
    the most that they could all be wrong by is small.
    """
    settled, totals = 0.0, []
    waiting, estimates, errors = triangles[np.zeros(0, np.int64)], np.zeros(0), np.zeros(0)
    while True:
        x, y, radius_m = triangles.circles
        x, y = x - origin[0], y - origin[1]
        most = field.at_most(x, y, radius_m)
        reached = most > 0
        triangles = triangles[reached]
        x, y, radius_m, most = (each[reached] for each in (x, y, radius_m, most))
        middle, least = field.at(x, y), field.at_least(x, y, radius_m)
        heads = triangles.share * people[triangles.zone]

        smooth = (most <= SMOOTH_RANGE * least) & (np.abs(most + least - 2 * middle) <= SMOOTH_BEND * middle)
        rough = ~smooth & (radius_m > SMALLEST_M)
        settled += float(np.sum((heads * middle)[~rough]))
        waiting += triangles[rough]
        estimates = np.r_[estimates, (heads * middle)[rough]]
        errors = np.r_[errors, (heads * np.maximum(most - middle, middle - least))[rough]]

        total, error = settled + float(estimates.sum()), errors.sum()
        if error <= _OPEN_ERROR * total or (len(waiting) > _MANY_TRIANGLES and error <= _FEW_PEOPLE):
            return total
        totals.append(total)
        is_steady = len(totals) > 2 and np.ptp(totals[-3:]) <= _STEADY * total
        if len(waiting) > _MANY_TRIANGLES and is_steady and np.linalg.norm(errors) <= _STEADY * total:
            return total
        worst = errors >= errors.mean() / 2
        triangles = waiting[worst].halved()
        waiting, estimates, errors = waiting[~worst], estimates[~worst], errors[~worst]
