"""Geometry as users write it, checked and made flat."""

import re
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.errors import ShapelyError
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, Numeral, joined, verbatim
from georisk.readers.keys import shown
from georisk.site.frame import LARGEST_COORDINATE, Geometries, moved

_SINGLE = (shapely.GeometryType.POINT, shapely.GeometryType.LINESTRING, shapely.GeometryType.POLYGON)
_JOINED = (shapely.multipoints, shapely.multilinestrings, shapely.multipolygons)
# As GEOS words them.
_FLAWS = {
    str(each): each
    for each in (
        Message("Self-intersection"),
        Message("Ring Self-intersection"),
        Message("Hole lies outside shell"),
        Message("Holes are nested"),
        Message("Interior is disconnected"),
        Message("Nested shells"),
        Message("Duplicate Rings"),
        Message("Too few points in geometry component"),
    )
}


def parse_wkt(text: Any, close_rings: bool = False) -> tuple[BaseGeometry, bool]:
    """With whether a ring had to be closed."""
    # Shapely would take a list for many geometries.
    wkt, was_open = str(text), False
    try:
        with np.errstate(invalid="ignore", over="ignore"):
            if close_rings and shapely.from_wkt(wkt, on_invalid="ignore") is None:
                was_open = shapely.from_wkt(wkt, on_invalid="fix") is not None
            geometry = shapely.from_wkt(wkt, on_invalid="fix" if was_open else "raise")
    except (ShapelyError, NotImplementedError) as error:
        fault = Message(
            "{key} is {value}, which is not WKT that can be read.", key=Key("geometry"), value=shown(text)
        )
        cause = Message("The ring must end on its first point.") if "closed" in str(error) else ""
        remedy = Message(
            'Write it like "POINT (10 20)", "LINESTRING (0 0, 50 0)" or "POLYGON ((0 0, 50 0, 50 30, 0 0))".'
        )
        raise GeoriskError(joined([fault, cause, remedy])) from None
    if geometry.has_z and "z" not in wkt.lower():
        raise GeoriskError(
            Message(
                "{key} is {value}, which has more than two numbers in a point. Write numbers with no spaces "
                'in them and with a decimal point, or mark real heights with Z, as in "POINT Z (10 20 5)".',
                key=Key("geometry"),
                value=shown(text),
            )
        )
    return geometry, was_open


def from_wkt(text: Any) -> BaseGeometry:
    return checked(parse_wkt(text)[0], repair=False)[0]


def swapped(geometries: Geometries) -> Geometries:
    return moved(geometries, lambda x, y: (y, x))


def are_sound(geometries: NDArray[np.object_]) -> NDArray[np.bool_]:
    """Those that `checked` would leave as they are. One call for many is far faster."""
    with np.errstate(invalid="ignore"):
        in_range = np.all(np.abs(shapely.bounds(geometries)) < LARGEST_COORDINATE, axis=-1)
        is_plain = np.isin(shapely.get_type_id(geometries), _SINGLE) & ~shapely.has_z(geometries)
        sound: NDArray[np.bool_] = (
            in_range & is_plain & ~shapely.has_m(geometries) & shapely.is_valid(geometries)
        )
    return sound


def checked(geometry: BaseGeometry, repair: bool) -> tuple[BaseGeometry, Message | None]:
    """With what was repaired."""
    if geometry.is_empty or shapely.is_empty(shapely.get_parts(geometry)).any():
        raise GeoriskError(
            Message("{key} is empty, or has an empty part. Give its coordinates.", key=Key("geometry"))
        )
    geometry, repaired = shapely.force_2d(geometry), None
    if not np.all(np.abs(shapely.get_coordinates(geometry)) < LARGEST_COORDINATE):
        raise GeoriskError(
            Message(
                "{key} is {value}, with a coordinate that no map has. Correct it.",
                key=Key("geometry"),
                value=shown(geometry.wkt),
            )
        )
    if geometry.geom_type == "GeometryCollection":
        parts = shapely.get_parts(shapely.get_parts(geometry))
        if len(kinds := set(shapely.get_type_id(parts))) == 1 and kinds <= set(_SINGLE):
            geometry = _JOINED[shapely.get_dimensions(geometry)](parts)
    if not geometry.is_valid:
        flaw = _flaw(geometry)
        geometry = shapely.make_valid(geometry, method="structure", keep_collapsed=False)
        if not (repair and geometry.area):
            raise GeoriskError(
                Message(
                    "{key} is not valid: {flaw}. Redraw it at that place.", key=Key("geometry"), flaw=flaw
                )
            )
        repaired = Message("its outline was repaired: {flaw}. Check it on the map.", flaw=flaw)
    while shapely.get_num_geometries(geometry) == 1 and hasattr(geometry, "geoms"):
        geometry = geometry.geoms[0]
    return geometry, repaired


def _flaw(geometry: BaseGeometry) -> Message:
    text = shapely.is_valid_reason(geometry)
    if (found := re.fullmatch(r"(.+)\[(\S+) (\S+)\]", text)) and found[1] in _FLAWS:
        return Message("{flaw}[{x} {y}]", flaw=_FLAWS[found[1]], x=Numeral(found[2]), y=Numeral(found[3]))
    return verbatim(text)
