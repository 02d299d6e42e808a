"""A GeoJSON file as records."""

import json
from collections import Counter
from typing import Any

import numpy as np
from pyproj import CRS
from shapely.errors import ShapelyError
from shapely.geometry import shape

from georisk.errors import GeoriskError
from georisk.readers.encoding import decode
from georisk.readers.files import File
from georisk.readers.keys import shown
from georisk.readers.limits import rows_within_limit
from georisk.readers.records import Record, Records, chosen_part
from georisk.site.frame import parse_crs


def read_geojson(file: File, layer: str | None, encoding: str | None) -> Records:
    text, encoding = decode(file.read(), encoding)
    rows_within_limit(text.count('"Feature"'))
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise GeoriskError(
            f"it is not JSON: line {error.lineno}, column {error.colno}: {error.msg}. Export it again."
        ) from None
    except (RecursionError, ValueError):
        raise GeoriskError("it is not JSON that can be read. Export it again.") from None
    kind = document.get("type") if isinstance(document, dict) else None
    features = [document] if kind == "Feature" else document.get("features") if kind else None
    if features is None and kind and ("coordinates" in document or "geometries" in document):
        features = [{"geometry": each} for each in document.get("geometries") or [document]]
    if not isinstance(features, list):
        raise GeoriskError("it is not a GeoJSON FeatureCollection. Export it as one.")
    chosen_part(layer, [str(document.get("name") or file.stem)], "layer", bool)
    rows = [_record(number, feature, document.get("crs")) for number, feature in enumerate(features, start=1)]
    records = Records(f"GeoJSON in {encoding}", rows, means_degrees=document.get("crs") is None)
    try:
        records.crs = _crs(document.get("crs"))
    except GeoriskError as error:
        records.crs_fault = str(error)
    return records


def _record(number: int, feature: Any, crs: Any) -> Record:
    cells = feature.get("properties") or {} if isinstance(feature, dict) else None
    if not isinstance(cells, dict):
        raise GeoriskError(f"row {number} is {shown(feature)}, which is no Feature. Export the file again.")
    if "id" in feature and not any(column.lower() == "id" for column in cells):
        cells["id"] = feature["id"]
    record = Record(number, cells)
    if (member := feature.get("geometry")) is None:
        return record
    try:
        if (feature.get("crs") or member.get("crs") or crs) != crs:
            raise GeoriskError(f"row {number} has a crs of its own. Export the file in one system.")
        with np.errstate(invalid="ignore"):
            record.geometry = shape(member)
        polygons = {"Polygon": [member.get("coordinates")], "MultiPolygon": member.get("coordinates")}
        record.was_open = any(
            ring[0] != ring[-1] for each in polygons.get(member["type"], ()) for ring in each
        )
    except (ShapelyError, AttributeError, LookupError, OverflowError, TypeError, ValueError):
        record.geometry, record.fault = (
            None,
            f"geometry is {shown(member)}, which is no GeoJSON geometry. Redraw it.",
        )
    return record


def _crs(member: Any) -> CRS | None:
    """The system that the file names, as GeoJSON could before RFC 7946."""
    if member is None:
        return None
    try:
        name = member["properties"]["name"]
        return None if name.startswith("LOCAL_CS") else parse_crs(name)
    except (AttributeError, KeyError, TypeError):
        raise GeoriskError(f"its crs, {shown(member)}, has no name. Give the layer's crs.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise GeoriskError(f"{shown(key)} stands twice in one object, so a value would be lost. Keep one.")
    return members
