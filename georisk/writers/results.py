"""The results folder."""

from functools import partial
from pathlib import Path
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from georisk.messages import Message
from georisk.parallel import meanwhile
from georisk.progress import Progress
from georisk.risk.findings import Findings
from georisk.scenarios.object_zones import ObjectZone
from georisk.scenarios.zones import Zone, zones
from georisk.writers.conclusion import conclusion, main_sources, remarks
from georisk.writers.dxf import write_dxf
from georisk.writers.escalation import write_escalation
from georisk.writers.folder import replacing
from georisk.writers.geojson import write_contours, write_zones
from georisk.writers.geopackage import write_geopackage
from georisk.writers.kml import write_kml
from georisk.writers.raster import Bounds, grid_over, write_raster
from georisk.writers.scenarios import write_scenarios
from georisk.writers.sketch import sketch
from georisk.writers.summary import as_json

KML = "contours.kml"

_AROUND_EQUIPMENT_M = 200.0
_SITE_CELL_M = 1.0
_AROUND_CONTOURS = 0.01


def write_results(
    folder: Path,
    findings: Findings,
    summary: dict[str, Any],
    contours: dict[float, BaseGeometry],
    cell_m: float | None,
) -> list[Path]:
    site = findings.site
    near = _widened(site.footprint.bounds, _AROUND_EQUIPMENT_M)
    west, south, east, north = whole = shapely.total_bounds([shapely.box(*near), *contours.values()])
    whole = _widened(whole, _AROUND_CONTOURS * min(east - west, north - south))
    grids = {
        "risk.tif": grid_over(whole, site.frame, cell_m),
        "risk-site.tif": grid_over(near, site.frame, None, finest_m=_SITE_CELL_M),
    }

    def write_rasters(scratch: Path, progress: Progress) -> None:
        for name, grid in grids.items():
            write_raster(scratch / name, grid, findings, progress)

    stage = Message("Writing the map")
    with replacing(folder, outdated=[KML]) as scratch:
        # The rasters are mostly compiled code and the rest is mostly Python, so they share the cores well.
        with meanwhile(partial(write_rasters, scratch), findings.progress, findings.mapper):
            findings.progress(stage, 0, 1)
            _write_the_rest(scratch, findings, contours)
            (scratch / "summary.json").write_text(as_json(summary), "utf-8", newline="\n")
            findings.progress(stage, 1, 1)
        return sorted(folder / file.name for file in scratch.iterdir())


def _write_the_rest(scratch: Path, findings: Findings, contours: dict[float, BaseGeometry]) -> None:
    # Loading folium and matplotlib takes about as long as a small site's rasters.
    from georisk.writers.web.risk_map import write_map

    site = findings.site
    write_contours(scratch / "contours.geojson", contours, site.frame)
    of_objects = (zone for each in findings.burning_objects for zone in each.zones)
    found = list(zones(findings.scenarios, site.edition))
    every: list[Zone | ObjectZone] = [*found, *of_objects]
    write_zones(scratch / "zones.geojson", every, site.frame)
    write_geopackage(scratch / "results.gpkg", findings, contours, every)
    write_dxf(scratch / "contours.dxf", site, contours)
    if site.frame.crs:
        write_kml(scratch / KML, site, contours)
    write_escalation(scratch / "escalation.csv", findings)
    write_scenarios(scratch / "scenarios.csv", findings)
    write_map(scratch / "map.html", findings, contours, found)
    (scratch / "map.png").write_bytes(_printed_map(findings, contours))


def _printed_map(findings: Findings, contours: dict[float, BaseGeometry]) -> bytes:
    from georisk.writers.figures.paper import as_png
    from georisk.writers.figures.plan import map_sheet

    site, say = findings.site, findings.site.language
    notes = [conclusion(findings.verdicts, say), *main_sources(findings, say), *remarks(findings, say)]
    return as_png(map_sheet(site, sketch(findings, say), contours, notes, say))


def _widened(bounds: Bounds, margin_m: float) -> Bounds:
    west, south, east, north = bounds
    return west - margin_m, south - margin_m, east + margin_m, north + margin_m
