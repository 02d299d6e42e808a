"""The one shape that a block with attributes stands for."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError
from georisk.messages import Message
from georisk.readers.cad.dxf import is_external, unfolded
from georisk.readers.cad.dxf_shapes import is_round, pieces, shape_of

# Of the block's size: how near two ends must be to meet, and how much of it the main shape must span.
_MEETS = 1e-6
_MAIN = 0.5


def contents(insert: Any, keep_whole: bool = False) -> Iterator[tuple[Any, str]]:
    for piece in pieces(insert, "0", []):
        yield from unfolded(*piece, keep_whole)


def block_shape(insert: Any, hidden_layers: set[str]) -> tuple[BaseGeometry, bool]:
    """Its largest outline or line, and whether that is a circle. A mere mark is its insertion point."""
    if is_external(insert) or insert.mcount > 1:
        raise GeoriskError(Message("is in another file, or is an array. Bind it, or explode it."))
    inside = [
        each for each, layer in contents(insert, True) if layer == "0" or layer.lower() not in hidden_layers
    ]
    if any(each.dxftype() == "INSERT" for each in inside):
        raise GeoriskError(
            Message("holds other blocks with attributes, or from other files. Explode it once.")
        )
    drawn = [(shape, is_round(each)) for each in inside if (shape := shape_of(each))]
    point = shapely.Point(insert.ocs().to_wcs(insert.dxf.insert).vec2)
    if not drawn:
        return point, False
    whole = shapely.GeometryCollection([shape for shape, _ in drawn])
    lines = [shape for shape, _ in drawn if shape.geom_type == "LineString"]
    shapes = [each for each in drawn if each[0].geom_type != "LineString"]
    shapes += ((each, False) for each in _joined(lines, _span(whole) * _MEETS))
    main, is_circle = max(shapes, key=lambda each: _span(each[0]))
    if len(shapes) == 1 or (
        _span(main) >= _MAIN * _span(whole)
        and (main.area or len(lines) < 2 or not whole.envelope.buffer(-_span(whole) / 10).contains(point))
    ):
        return main, is_circle
    if not whole.envelope.intersects(point):
        raise GeoriskError(
            Message("has no one main outline, and is inserted away from what it draws. Explode it.")
        )
    return point, False


def _span(geometry: BaseGeometry) -> float:
    return math.dist(geometry.bounds[:2], geometry.bounds[2:])


def _joined(lines: list[BaseGeometry], within: float) -> list[BaseGeometry]:
    """Lines that meet end to end are one, and a ring of them is an outline."""
    if not lines:
        return []
    grid = 10.0 ** math.floor(math.log10(within))
    snapped = shapely.set_precision(np.array(lines), grid, mode="pointwise")
    merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(snapped)))
    return [
        shapely.Polygon(each.coords) if each.is_closed and len(each.coords) > 3 else each for each in merged
    ]
