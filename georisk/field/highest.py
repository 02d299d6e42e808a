"""The highest risk in each zone, by branch and bound over the whole polygon."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from georisk.consequences.shape import Array
from georisk.field.field import Field, z_order
from georisk.field.kernel import Indices
from georisk.field.quadtree import sketch_of
from georisk.field.triangles import Triangles
from georisk.messages import Message
from georisk.parallel import on_threads, slices
from georisk.progress import Progress, silent, tracked

_ZONES_AT_ONCE = 2048
_FEW_ZONES = 4
_FINEST_SQUARE_M = 16.0
_SMALLEST_M = 0.005
# Along a level ridge very many triangles promise a hair more, so the tolerance widens with their number.
_TOLERANCES = np.array([1e-4, 1e-3, 1e-2])
_TRIANGLES_IN_A_ZONE = (1_000, 100_000)
# A point counts for what the ground around it has. The very line of a shared wall lies in both bunds' fires.
_FOOTING_M = 1e-5


def highest(field: Field, zones: Sequence[BaseGeometry], progress: Progress = silent) -> tuple[Array, Array]:
    """For each zone, its highest risk and the point that has it."""
    risks, points = np.zeros(len(zones)), np.zeros((len(zones), 2))
    if not len(zones):
        return risks, points
    geometries = np.array(zones, dtype=object)
    order = z_order(*shapely.bounds(geometries)[:, :2].T)
    parts = [
        order[part] for part in slices(len(zones), min(_ZONES_AT_ONCE, max(len(zones) // 4, _FEW_ZONES)))
    ]
    found = on_threads(_search, field, [geometries[part].tolist() for part in parts])
    for part, each in zip(tracked(parts, Message("Searching zones"), progress), found, strict=True):
        risks[part], points[part] = each
    return risks, points


def _search(whole: Field, zones: Sequence[BaseGeometry]) -> tuple[Array, Array]:
    field = sketch_of(whole, shapely.total_bounds(zones), _FINEST_SQUARE_M)
    best, best_at = np.full(len(zones), -1.0), np.zeros((len(zones), 2))

    def try_points(x: Array, y: Array, zone: Indices) -> None:
        risks = field.at_least(x, y, np.full(len(x), _FOOTING_M))
        better = risks > best[zone]
        np.maximum.at(best, zone, risks)
        better &= risks == best[zone]
        best_at[zone[better]] = np.c_[x[better], y[better]]

    triangles = Triangles.of(zones)
    corners = triangles.corners.reshape(-1, 2)
    try_points(corners[:, 0], corners[:, 1], np.repeat(triangles.zone, 3))
    tolerance = np.zeros(len(zones))
    while len(triangles):
        crowding = np.searchsorted(_TRIANGLES_IN_A_ZONE, np.bincount(triangles.zone, minlength=len(zones)))
        tolerance = np.maximum(tolerance, _TOLERANCES[crowding])
        x, y, radius_m = triangles.circles
        try_points(x, y, triangles.zone)
        can_beat = field.at_most(x, y, radius_m) > (best * (1 + tolerance))[triangles.zone]
        triangles = triangles[can_beat & (radius_m > _SMALLEST_M)].halved()
        new_points = triangles.corners[::2, 0]
        try_points(new_points[:, 0], new_points[:, 1], triangles.zone[::2])
    return whole.at(best_at[:, 0], best_at[:, 1]), best_at
