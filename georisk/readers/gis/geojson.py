"""A GeoJSON file as records."""

import json
from collections import Counter
from typing import Any

import numpy as np
from pyproj import CRS
from shapely.errors import ShapelyError
from shapely.geometry import shape

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, reason
from georisk.readers.encoding import decode, in_encoding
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
            Message(
                "it is not JSON: line {line}, column {column}: {cause}. Export it again.",
                line=error.lineno,
                column=error.colno,
                cause=error.msg,
            )
        ) from None
    except (RecursionError, ValueError):
        raise GeoriskError(Message("it is not JSON that can be read. Export it again.")) from None
    kind = document.get("type") if isinstance(document, dict) else None
    features = [document] if kind == "Feature" else document.get("features") if kind else None
    if features is None and kind and ("coordinates" in document or "geometries" in document):
        features = [{"geometry": each} for each in document.get("geometries") or [document]]
    if not isinstance(features, list):
        raise GeoriskError(Message("it is not a GeoJSON FeatureCollection. Export it as one."))
    chosen_part(layer, [str(document.get("name") or file.stem)], "layer", bool)
    rows = [_record(number, feature, document.get("crs")) for number, feature in enumerate(features, start=1)]
    records = Records(in_encoding("GeoJSON", encoding), rows, means_degrees=document.get("crs") is None)
    try:
        records.crs = _crs(document.get("crs"))
    except GeoriskError as error:
        records.crs_fault = reason(error)
    return records


def _record(number: int, feature: Any, crs: Any) -> Record:
    cells = feature.get("properties") or {} if isinstance(feature, dict) else None
    if not isinstance(cells, dict):
        raise GeoriskError(
            Message(
                "row {row} is {value}, which is no Feature. Export the file again.",
                row=number,
                value=shown(feature),
            )
        )
    if "id" in feature and not any(column.lower() == "id" for column in cells):
        cells["id"] = feature["id"]
    record = Record(number, cells)
    if (member := feature.get("geometry")) is None:
        return record
    try:
        if (feature.get("crs") or member.get("crs") or crs) != crs:
            raise GeoriskError(
                Message("row {row} has a crs of its own. Export the file in one system.", row=number)
            )
        with np.errstate(invalid="ignore"):
            record.geometry = shape(member)
        polygons = {"Polygon": [member.get("coordinates")], "MultiPolygon": member.get("coordinates")}
        record.was_open = any(
            ring[0] != ring[-1] for each in polygons.get(member["type"], ()) for ring in each
        )
    except (ShapelyError, AttributeError, LookupError, OverflowError, TypeError, ValueError):
        record.geometry = None
        record.fault = Message(
            "geometry is {value}, which is no GeoJSON geometry. Redraw it.", value=shown(member)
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
        text = Message(
            "its crs, {value}, has no name. Give the layer's {key}.",
            value=shown(member),
            key=Key("crs", typed=True),
        )
        raise GeoriskError(text) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise GeoriskError(
            Message("{name} stands twice in one object, so a value would be lost. Keep one.", name=shown(key))
        )
    return members
