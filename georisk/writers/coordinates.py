"""Polygons as the text of GeoJSON. A large site's zones have millions of points, so the loop is compiled."""

import numpy as np
import shapely
from numpy.typing import NDArray

from georisk import jit

Bytes = NDArray[np.uint8]
Indices = NDArray[np.int64]

# Two numbers of 19 digits, with their signs, points, brackets and commas.
_MOST_PER_POINT = 48
_OPEN, _CLOSE, _COMMA, _MINUS, _POINT, _ZERO = b"[],-.0"


def geometry_texts(polygons: NDArray[np.object_], decimals: int) -> list[bytes]:
    """For each polygon or multipolygon, none of them empty."""
    parts, owner = shapely.get_parts(polygons, return_index=True)
    rings, part_of = shapely.get_rings(parts, return_index=True)
    points = np.rint(shapely.get_coordinates(rings) * 10.0**decimals).astype(np.int64)
    text, ends = np.empty(len(points) * _MOST_PER_POINT, np.uint8), np.empty(len(points), np.int64)
    _write(points, decimals, text, ends)
    ring_ends = ends[np.cumsum(shapely.get_num_coordinates(rings)) - 1].tolist()

    by_part: list[list[bytes]] = [[] for _ in parts]
    for part, start, end in zip(part_of.tolist(), [0, *ring_ends], ring_ends, strict=False):
        by_part[part].append(b"[%b]" % text[start : end - 1].tobytes())
    by_owner: list[list[bytes]] = [[] for _ in polygons]
    for index, own in zip(owner.tolist(), by_part, strict=True):
        by_owner[index].append(b"[%b]" % b",".join(own))
    return [
        b'{"type":"Polygon","coordinates":%b}' % own[0]
        if len(own) == 1
        else b'{"type":"MultiPolygon","coordinates":[%b]}' % b",".join(own)
        for own in by_owner
    ]


@jit.loop
def _write(points: Indices, decimals: int, text: Bytes, ends: Indices) -> None:
    """Each point as `[x,y],`, from whole numbers of the last decimal; and where each one's text ends."""
    end, ten = 0, np.uint64(10)
    for point in range(len(points)):
        for axis in range(2):
            text[end], text[end + 1] = _COMMA if axis else _OPEN, _MINUS
            end += 1 + (points[point, axis] < 0)
            number, digits, rest = np.uint64(abs(points[point, axis])), 0, np.uint64(abs(points[point, axis]))
            while rest or digits <= decimals:
                rest, digits = rest // ten, digits + 1
            end += digits + 1
            text[end - 1 - decimals] = _POINT
            for digit in range(digits):
                text[end - 1 - digit - (digit >= decimals)] = _ZERO + np.int64(number % ten)
                number //= ten
        text[end], text[end + 1] = _CLOSE, _COMMA
        ends[point] = end = end + 2
