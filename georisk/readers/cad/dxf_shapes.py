"""A drawing's entities as flat geometry, in its own units."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import shapely
from ezdxf import path as paths
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Vec3
from shapely.geometry.base import BaseGeometry

CURVES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "SOLID", "TRACE", "3DFACE")
FILLS = ("HATCH", "MPOLYGON")

_FRAME_VERTEX = 16
_CIRCLE_SIDES = 128
# Of a curve's size: how far a chord may lie from it, and how near its ends must be for it to be closed.
_SAG = 1e-4
_MEETS = 1e-6


def is_round(entity: Any) -> bool:
    """A circle, or the two half circles that a ring is drawn as."""
    if entity.dxftype() == "LWPOLYLINE":
        bulges = [bulge for (bulge,) in entity.get_points("b")]
        return (
            bool(entity.closed)
            and len(bulges) == 2
            and bool(np.isclose(bulges[0] * bulges[1], 1) and np.isclose(*bulges))
        )
    return bool(entity.dxftype() == "CIRCLE")


def shape_of(entity: Any) -> BaseGeometry | None:
    """A closed curve is a polygon. None for what has no shape on the ground."""
    kind = entity.dxftype()
    if kind == "POINT":
        return shapely.Point(entity.dxf.location.vec2)
    if kind in FILLS:
        rings = (_points(each) for outline in paths.from_hatch(entity) for each in outline.sub_paths())
        parts = [
            shapely.make_valid(shapely.Polygon(ring), method="structure") for ring in rings if len(ring) > 2
        ]
        found: BaseGeometry = shapely.Polygon()
        for part in parts:
            found = found.symmetric_difference(part)
        return found if found.area else None
    if kind not in CURVES or (kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline)):
        return None
    if is_round(entity):
        return _disc(entity)
    if kind == "POLYLINE":
        # A smoothed one keeps its control frame among its vertices.
        entity.vertices[:] = [
            each for each in entity.vertices if not each.dxf.flags & _FRAME_VERTEX
        ] or entity.vertices
    points = _points(paths.make_path(entity))
    if len(points) < 2:
        return shapely.Point(points[0]) if len(points) else None
    meets = math.dist(points[0], points[-1]) <= _MEETS * np.ptp(points, axis=0).max()
    if meets and len(points) > 3:
        return shapely.Polygon(points[:-1])
    # A line of two points that is marked as closed would count twice.
    return shapely.LineString(points[:-1] if meets and len(points) == 3 else points)


def _disc(entity: Any) -> BaseGeometry:
    """With the circle's own area, so that a tank gets its diameter back."""
    if entity.dxftype() == "CIRCLE":
        centre, radius = entity.dxf.center, abs(entity.dxf.radius)
    else:
        start, end = map(Vec3, entity.get_points("xy"))
        centre, radius = start.lerp(end).replace(z=entity.dxf.elevation), start.distance(end) / 2
    step = 2 * math.pi / _CIRCLE_SIDES
    angles, radius = np.arange(_CIRCLE_SIDES) * step, radius * math.sqrt(step / math.sin(step))
    ring = np.c_[np.cos(angles), np.sin(angles)] * radius
    return shapely.Polygon(ring + np.array(entity.ocs().to_wcs(Vec3(centre)).vec2))


def _points(path: Any) -> Any:
    corners = np.array([(each.x, each.y) for each in path.control_vertices()]).reshape(-1, 2)
    if path.has_curves and (size := np.ptp(corners, axis=0).max()):
        corners = np.array([(each.x, each.y) for each in path.flattening(_SAG * size)])
    return corners[np.r_[True, np.any(np.diff(corners, axis=0), axis=1)]] if len(corners) else corners


def pieces(insert: Any, layer: str, skipped: list[Any]) -> Iterator[tuple[Any, str]]:
    """What one placed block holds, each with its layer. Layer 0 in a block means that of the block."""
    copies: Iterable[Any] = insert.multi_insert() if insert.mcount > 1 else [insert]
    for copy in copies:
        for entity in copy.virtual_entities(skipped_entity_callback=lambda entity, _: skipped.append(entity)):
            own = layer_of(entity)
            yield entity, layer if own == "0" else own


def layer_of(entity: Any) -> str:
    if entity.dxf.is_supported("layer"):
        return str(decode_dxf_unicode(entity.dxf.layer))
    # An entity of another program keeps its tags as they are.
    return str(decode_dxf_unicode(entity.graphic_properties().get("layer", "0")))
