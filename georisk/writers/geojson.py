"""Geometry on the ground as GeoJSON (RFC 7946)."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from georisk.field.contours import polygons_of
from georisk.parallel import on_threads, slices
from georisk.scenarios.object_zones import ZONES_ONLY, ObjectZone
from georisk.scenarios.zones import Zone
from georisk.site.frame import Array, Frame, Geometries, Move, moved
from georisk.writers.buildings import reach_record
from georisk.writers.coordinates import geometry_texts

PLAN_WKT = 'LOCAL_CS["Site plan",UNIT["metre",1]]'

# A straight line of this length stays within a millimetre of straight in any system.
_LONGEST_SEGMENT_M = 100.0
# RFC 7946 has no place for a plan, and a GIS would take its metres for degrees. GDAL reads this older member.
_PLAN = {"type": "name", "properties": {"name": PLAN_WKT}}
_FEATURES_AT_ONCE = 512
_COLLECTION = shapely.GeometryType.GEOMETRYCOLLECTION
_ENCODER = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"))


def off_the_ground(geometry: Geometries, move: Move) -> Geometries:
    fine: Geometries = shapely.segmentize(geometry, _LONGEST_SEGMENT_M)
    return moved(fine, move)


def on_the_globe(geometry: BaseGeometry, frame: Frame) -> BaseGeometry:
    """In longitude and latitude (or in the plan's metres, if it is local), valid and to a millimetre."""
    placed = shapely.make_valid(off_the_ground(geometry, frame.to_lonlat), method="structure")
    return shapely.set_precision(placed, 10.0 ** -_decimals(frame))


def all_on_the_globe(grounds: Sequence[BaseGeometry], frame: Frame) -> NDArray[np.object_]:
    """Rounding alone leaves nearly all of them valid, and is many times faster than mending each."""

    def rounded(x: Array, y: Array) -> tuple[Array, Array]:
        lon, lat = frame.to_lonlat(x, y)
        return np.round(lon, _decimals(frame)), np.round(lat, _decimals(frame))

    placed = off_the_ground(np.array(grounds, dtype=object), rounded)
    for index in np.flatnonzero(~shapely.is_valid(placed)).tolist():
        placed[index] = on_the_globe(grounds[index], frame)
    return placed


def collection(features: Iterable[tuple[BaseGeometry, dict[str, Any]]]) -> dict[str, Any]:
    every = list(features)
    texts = shapely.to_geojson(shapely.orient_polygons(np.array([each for each, _ in every], dtype=object)))
    return {
        "type": "FeatureCollection",
        "features": [
            {"type": "Feature", "properties": properties, "geometry": json.loads(text)}
            for (_, properties), text in zip(every, texts, strict=True)
        ],
    }


def contour_features(contours: dict[float, BaseGeometry]) -> list[tuple[BaseGeometry, dict[str, Any]]]:
    """The lowest level comes first, so that a GIS draws the smaller, higher ones on top."""
    return [
        (ground, {"level": level, "area_m2": round(ground.area, 1)}) for level, ground in contours.items()
    ]


def zone_properties(zone: Zone | ObjectZone) -> dict[str, Any]:
    if isinstance(zone, ObjectZone):
        return {
            "scenario": "",
            "scenarios": [],
            "source": zone.item.id,
            "outcome": "burning_object",
            "frequency_per_year": None,
            **reach_record(zone),
            "in_risk": False,
            "note": ZONES_ONLY,
        }
    first = zone.scenarios[0]
    return {
        "scenario": first.id,
        "scenarios": [each.id for each in zone.scenarios],
        "source": first.source,
        "outcome": first.effect.outcome,
        "frequency_per_year": sum(each.frequency_per_year for each in zone.scenarios),
        "quantity": zone.quantity,
        "threshold": zone.threshold,
        "meaning": zone.meaning,
        "distance_m": round(zone.distance_m, 2),
        "in_risk": True,
    }


def write_contours(path: Path, contours: dict[float, BaseGeometry], frame: Frame) -> None:
    _write_polygons(path, contour_features(contours), frame)


def write_allowed(path: Path, ground: BaseGeometry, id_: str, frame: Frame) -> None:
    """Empty ground gives no feature."""
    cells = {"id": id_, "area_m2": round(ground.area, 1)}
    _write_polygons(path, [(ground, cells)] if ground.area else [], frame)


def write_zones(path: Path, zones: Iterable[Zone | ObjectZone], frame: Frame) -> None:
    _write_polygons(path, ((zone.ground, zone_properties(zone)) for zone in zones), frame)


def _write_polygons(
    path: Path, polygons: Iterable[tuple[BaseGeometry, dict[str, Any]]], frame: Frame
) -> None:
    every = list(polygons)
    parts = [every[part] for part in slices(len(every), _FEATURES_AT_ONCE)]
    heading = _compact(collection([]) if frame.crs else {"crs": _PLAN} | collection([]))
    with path.open("wb") as file:
        file.write(heading.removesuffix(b"]}"))
        for number, text in enumerate(filter(None, on_threads(_features_text, frame, parts))):
            file.writelines((b"," if number else b"", text))
        file.write(b"]}\n")


def _features_text(frame: Frame, features: list[tuple[BaseGeometry, dict[str, Any]]]) -> bytes:
    placed = all_on_the_globe([ground for ground, _ in features], frame)
    for index in np.flatnonzero(shapely.get_type_id(placed) == _COLLECTION):
        placed[index] = polygons_of(placed[index])
    for index in (
        np.flatnonzero(np.abs(shapely.bounds(placed)[:, ::2]).max(axis=1) > 180) if frame.crs else ()
    ):
        placed[index] = cut_at_180(placed[index])
    kept = np.flatnonzero(shapely.area(placed) > 0)
    texts = geometry_texts(shapely.orient_polygons(placed[kept]), _decimals(frame))
    return b",".join(
        b'{"type":"Feature","properties":%b,"geometry":%b}' % (_compact(features[index][1]), text)
        for index, text in zip(kept.tolist(), texts, strict=True)
    )


def _decimals(frame: Frame) -> int:
    """For a millimetre."""
    return 8 if frame.crs else 3


def _compact(value: Any) -> bytes:
    return _ENCODER.encode(value).encode()


def cut_at_180(polygon: BaseGeometry) -> BaseGeometry:
    world = shapely.box(-180, -90, 180, 90)
    if world.covers(polygon):
        return polygon
    halves = [polygons_of(translate(polygon, turn).intersection(world)) for turn in (-360, 0, 360)]
    return shapely.multipolygons(shapely.get_parts(halves))
