"""Where a group has room. The geometries that come out are sets of shifts: (0, 0) is where it stands now."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from georisk.physics.constants import Array
from georisk.siting.moving import Group, footprint_of

CLEARANCE_M = 1.0
"""Kept from all else. It only keeps things from touching, and is no distance of any fire code."""

# More than a buffer's chords cut off its arcs, and than rounding moves a point.
_HAIR_M = 0.01
_CONVEX = 1e-9


def free_shifts(group: Group) -> BaseGeometry:
    """Those that keep its whole footprint inside the boundary and its own bund, and clear of all else."""
    ground = _own_ground(group)
    free = _inside(group.footprint, ground, 0.0)
    if group.within:
        free &= _inside(group.footprint, ground := group.within.geometry, CLEARANCE_M)
    footprints = np.array([footprint_of(each) for each in _obstacles(group)], object)
    near = footprints[shapely.dwithin(footprints, ground, CLEARANCE_M)]
    crossing = [each.geometry for each in group.crossing]
    free -= meeting(_contents(group), crossing, CLEARANCE_M)
    return areas_of(free - meeting([group.footprint], near, CLEARANCE_M))


def too_near(group: Group) -> list[str]:
    """The ids of all that it lacks its clearance from now."""
    outlines = [(each.id, footprint_of(each)) for each in _obstacles(group)]
    outlines += [(group.within.id, group.within.geometry.boundary)] if group.within else []
    near = [id_ for id_, outline in outlines if group.footprint.distance(outline) < CLEARANCE_M]
    contents = shapely.GeometryCollection(_contents(group))
    return near + [each.id for each in group.crossing if contents.distance(each.geometry) < CLEARANCE_M]


def is_on_the_site(group: Group) -> bool:
    return bool(_own_ground(group).buffer(_HAIR_M).covers(group.footprint))


def meeting(moving: Iterable[BaseGeometry], still: Iterable[BaseGeometry], gap_m: float) -> BaseGeometry:
    """The shifts that bring any of `moving` within the gap of any of `still` (a Minkowski difference)."""
    own, others = ([piece for each in some for piece in _convex_pieces(each)] for some in (moving, still))
    hulls = [
        shapely.linestrings(np.tile((other[:, None] - piece).reshape(-1, 2), (2, 1))).convex_hull
        for piece in own
        for other in others
    ]
    return shapely.union_all(shapely.buffer(np.array(hulls, object), gap_m + _HAIR_M))


def areas_of(geometry: BaseGeometry, least_m2: float = 0.0) -> BaseGeometry:
    """Its polygons that are larger than that, without any stray points and lines."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    parts = parts[shapely.area(parts) > least_m2]
    return parts[0] if len(parts) == 1 else shapely.MultiPolygon(list(parts))


def _own_ground(group: Group) -> BaseGeometry:
    return shapely.union_all([each.geometry for each in group.site.boundaries])


def _contents(group: Group) -> list[BaseGeometry]:
    """A pipe may cross a bund's wall, but not what stands in the bund."""
    return [footprint_of(each) for each in group.solids if each is not group.head]


def _obstacles(group: Group) -> list[Any]:
    rest, spared = group.rest, [group.within, *group.crossing]
    every = (*rest.sources, *rest.bunds, *rest.buildings, *rest.burning_objects, *rest.residential)
    return [each for each in every if not any(each is other for other in spared)]


def _inside(footprint: BaseGeometry, ground: BaseGeometry, gap_m: float) -> BaseGeometry:
    """A part is inside if one of its points is, and it meets no edge."""
    points = (shapely.get_coordinates(part)[0] for part in shapely.get_parts(footprint))
    with_a_point = shapely.intersection_all([translate(ground, -x, -y) for x, y in points])
    return with_a_point - meeting([footprint], [ground.boundary], gap_m)


def _convex_pieces(geometry: BaseGeometry) -> list[Array]:
    """The corners of each."""
    pieces: list[Array] = []
    for part in shapely.get_parts(shapely.get_parts(geometry)):
        corners = shapely.get_coordinates(part)
        if part.length and not part.area:
            pieces += list(np.stack([corners[:-1], corners[1:]], axis=1))
        elif part.convex_hull.area <= part.area * (1 + _CONVEX):
            pieces += [corners] if len(corners) else []
        else:
            pieces += map(shapely.get_coordinates, shapely.constrained_delaunay_triangles(part).geoms)
    return pieces
