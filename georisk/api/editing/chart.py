"""Between the site's coordinates and the editor's map, which is the earth or a local plan."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely
from pyproj import Transformer
from shapely.errors import ShapelyError
from shapely.geometry.base import BaseGeometry

from georisk.api.editing.draft import Tables
from georisk.errors import GeoriskError
from georisk.messages import Message
from georisk.readers.gis.systems import SiteSystem
from georisk.site.frame import LARGEST_COORDINATE, WGS84, Array, Frame, Move, frame_at, moved, unmoved
from georisk.writers.geojson import off_the_ground

Place = Sequence[float]
"""On the map: longitude and latitude, or a plan's x and y."""
Parts = list[list[list[list[float]]]]
"""Of a geometry: its parts, their rings, and their corners. No ring repeats its first corner."""

_OFF_THE_MAP = Message("That place is outside the site's coordinate system.")


def system_of(tables: Tables) -> str:
    """All that says what the site's coordinates mean."""
    return json.dumps([tables.get(key) for key in ("crs", "tie", "north_deg")], default=str)


def geometry_in(item: Tables) -> BaseGeometry | None:
    """Even one that crosses itself, so that it can be put right."""
    try:
        with np.errstate(invalid="ignore", over="ignore"):
            found = shapely.from_wkt(str(item.get("geometry")), on_invalid="ignore")
    except (ShapelyError, NotImplementedError):
        return None
    is_a_place = found is not None and np.all(np.abs(shapely.get_coordinates(found)) < LARGEST_COORDINATE)
    return found if is_a_place and not found.is_empty else None


def parts_of(geometry: BaseGeometry) -> Parts:
    parts = [geometry] if not hasattr(geometry, "geoms") else shapely.get_parts(shapely.get_parts(geometry))
    return [
        [shapely.get_coordinates(ring)[:-1].tolist() for ring in shapely.get_rings(part)]
        if part.geom_type == "Polygon"
        else [shapely.get_coordinates(part).tolist()]
        for part in parts
    ]


def joined(parts: Parts, dimensions: int) -> BaseGeometry:
    if dimensions == 2:
        made = [shapely.Polygon(shell, holes) for shell, *holes in parts]
    else:
        made = [(shapely.LineString if dimensions else shapely.Point)(part[0]) for part in parts]
    return (
        (shapely.multipoints, shapely.multilinestrings, shapely.multipolygons)[dimensions](made)
        if made[1:]
        else made[0]
    )


@dataclass(frozen=True, eq=False)
class Chart:
    frame: Frame
    system: str

    @classmethod
    def of(cls, frame: Frame | None, system: SiteSystem, tables: Tables) -> "Chart | None":
        """A site with nothing on it yet is put in the middle of its system's area."""
        if frame is None and system.is_known and system.crs:
            west, south, east, north = (
                system.crs.area_of_use.bounds if system.crs.area_of_use else (0, 0, 0, 0)
            )
            middle = (west + east + 360 * (east < west)) / 2, (south + north) / 2
            to_crs = Transformer.from_crs(WGS84, system.crs, always_xy=True)
            x, y = to_crs.transform(*middle) if system.crs.area_of_use else _false_origin(system)
            frame = replace(frame_at(system.crs, x, y), is_plan=system.is_plan)
        return cls(frame, system_of(tables)) if frame else None

    @property
    def on_earth(self) -> bool:
        return self.frame.crs is not None

    @property
    def decimals(self) -> int:
        """Of a coordinate that is true to about a centimetre."""
        return 7 if self.frame.crs and self.frame.crs.is_geographic else 2

    @property
    def turn_deg(self) -> float:
        """Where the top of the map points, clockwise from the site's y axis."""
        if not self.frame.to_wgs84:
            return 0.0
        lon, lat = self.frame.lonlat
        x, y = self.frame.to_wgs84.transformer.transform([lon, lon], [lat, lat + 1e-3], direction="INVERSE")
        return float(np.nan_to_num(np.degrees(np.arctan2(x[1] - x[0], y[1] - y[0]))))

    def in_crs(self, places: Sequence[Place]) -> list[list[float]]:
        x, y = np.array(places, dtype=float).T
        if self.frame.to_wgs84:
            x, y = self.frame.to_wgs84.transformer.transform(x, y, direction="INVERSE")
        if not np.all(np.abs([x, y]) < LARGEST_COORDINATE):
            raise GeoriskError(_OFF_THE_MAP)
        found: list[list[float]] = np.column_stack([x, y]).round(self.decimals).tolist()
        return found

    def on_ground(self, geometry: Any) -> Any:
        """From the site's crs."""
        return moved(geometry, self.frame.to_ground)

    def shift(self, start: Place, end: Place) -> Move:
        """The move that takes one point in the site's crs to another, and changes no size on the ground."""
        frame = self.frame
        east, north = np.diff(frame.to_ground(*np.array([start, end], dtype=float).T)).ravel()

        def move(x: Array, y: Array) -> tuple[Array, Array]:
            x, y = frame.to_ground(x, y)
            return frame.from_ground(x + east, y + north)

        return move

    def text_of(self, geometry: BaseGeometry) -> str:
        """As WKT, with the digits that it had, but with no noise from a move."""
        if not np.all(np.abs(shapely.get_coordinates(geometry)) < LARGEST_COORDINATE):
            raise GeoriskError(_OFF_THE_MAP)
        extra = 4 if self.frame.to_ground is unmoved else 2
        return str(shapely.to_wkt(geometry, rounding_precision=self.decimals + extra))

    def outline(self, ground: BaseGeometry, *, is_large: bool = False) -> dict[str, Any] | None:
        """For the map. A large one gets more corners, so that its sides bend as the map does."""
        placed = (off_the_ground if is_large else moved)(ground, self.frame.to_lonlat)
        if placed.is_empty or not np.isfinite(shapely.get_coordinates(placed)).all():
            return None
        rounded = shapely.transform(placed, lambda points: points.round(7 if self.on_earth else 2))
        return {"dimensions": int(shapely.get_dimensions(ground)), "parts": parts_of(rounded)}


def _false_origin(system: SiteSystem) -> tuple[float, float]:
    operation = system.crs.coordinate_operation if system.crs else None
    given = {each.name.lower(): each.value for each in operation.params} if operation else {}
    east, north = (
        next((given[name] for name in given if axis in name), 0.0) for axis in ("easting", "northing")
    )
    return float(east), float(north)
