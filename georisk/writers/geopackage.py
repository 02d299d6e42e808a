"""`results.gpkg`: the contours, the zones and the site, in the site's own system."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from georisk.parallel import slices
from georisk.risk.findings import Findings
from georisk.scenarios.object_zones import ZONES_ONLY, ObjectZone
from georisk.scenarios.zones import Zone
from georisk.site.frame import Frame
from georisk.writers.geojson import PLAN_WKT, contour_features, off_the_ground, zone_properties
from georisk.writers.summary import verdict_record

Features = Sequence[tuple[BaseGeometry, dict[str, Any]]]

_KINDS = ("MultiPoint", "MultiLineString", "MultiPolygon")
_FEATURES_AT_ONCE = 8192


def write_geopackage(
    path: Path, findings: Findings, contours: dict[float, BaseGeometry], zones: Sequence[Zone | ObjectZone]
) -> None:
    site = findings.site
    layers: dict[str, Features] = {
        "contours": contour_features(contours),
        "zones": [
            (zone.ground, cells | {"scenarios": "; ".join(cells["scenarios"])})
            for zone, cells in zip(zones, map(zone_properties, zones), strict=True)
        ],
        "equipment": [
            (
                each.item.footprint,
                {
                    "id": each.item.id,
                    "type": each.item.type,
                    "substance": each.substance.id,
                    "phase": each.state.phase,
                },
            )
            for each in findings.accidents.escalation.equipment
        ],
        "scenarios": [(each.geometry, {"id": each.id, "outcome": each.outcome}) for each in site.scenarios],
        "bunds": [(each.geometry, {"id": each.id, "height_m": each.height_m}) for each in site.bunds],
        "residential": [
            (
                each.zone.geometry,
                {"id": each.id, "people": each.zone.head_count, "individual_risk": each.risk_per_year}
                | verdict_record(each),
            )
            for each in findings.verdicts.residents
        ],
        "areas": [
            (each.geometry, {"id": each.id, "potential_risk": findings.areas[each.id].risk_per_year})
            for each in site.areas
        ],
        "buildings": [
            (
                each.interior.building.geometry,
                {
                    "id": id_,
                    "potential_risk": max(room.risk_per_year for room in each.rooms),
                    "outdoor_risk": each.outdoor.risk_per_year,
                },
            )
            for id_, each in findings.buildings.items()
        ],
        "burning_objects": [
            (each.footprint, {"id": each.id, "type": each.type, "note": ZONES_ONLY})
            for each in site.burning_objects
        ],
        "boundary": [(each.geometry, {"id": each.id}) for each in site.boundaries],
    }
    for name, features in layers.items():
        if features:
            _write_layer(path, name, features, site.frame)


def _write_layer(path: Path, name: str, features: Features, frame: Frame) -> None:
    import pyogrio.raw

    geometries = np.array([geometry for geometry, _ in features])
    dimensions = set(shapely.get_dimensions(geometries).tolist())
    keys = dict.fromkeys(key for _, cells in features for key in cells)
    columns = [_column([cells.get(key) for _, cells in features]) for key in keys]
    # A large site's zones take hundreds of megabytes, so they go in several lots.
    for lot in slices(len(features), _FEATURES_AT_ONCE):
        pyogrio.raw.write(
            path.resolve(),
            shapely.to_wkb(off_the_ground(geometries[lot], frame.from_ground)),
            [column[lot] for column in columns],
            list(keys),
            layer=name,
            driver="GPKG",
            geometry_type=_KINDS[min(dimensions)] if len(dimensions) == 1 else "Unknown",
            promote_to_multi=len(dimensions) == 1,
            crs=frame.crs.to_wkt() if frame.crs else PLAN_WKT,
            append=lot.start > 0,
            # Older programs warn of any later version.
            dataset_options=None if lot.start else {"VERSION": "1.2"},
        )


def _column(cells: list[Any]) -> Any:
    first = next((cell for cell in cells if cell is not None), None)
    return np.array(
        cells, dtype=object if isinstance(first, str) else bool if isinstance(first, bool) else float
    )
