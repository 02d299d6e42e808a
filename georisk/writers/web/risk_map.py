"""`map.html`: the risk, the zones and the verdicts."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from folium.map import CustomPane
from folium.raster_layers import ImageOverlay
from shapely.geometry.base import BaseGeometry

from georisk.language import Language, problem_lines
from georisk.method.burning_objects import HazardReach
from georisk.risk.findings import Findings
from georisk.scenarios.object_zones import ZONES_ONLY, ObjectFire
from georisk.scenarios.zones import Zone
from georisk.site.frame import Array
from georisk.writers.colours import hex_colours
from georisk.writers.conclusion import conclusion, main_sources, remarks, verdict_headings, verdict_rows
from georisk.writers.figures.curves import fn_figure
from georisk.writers.figures.paper import as_svg
from georisk.writers.labels import key_unit, scenario_name
from georisk.writers.sketch import Bounds, Kind, Thing, around, plant_of, sketch
from georisk.writers.templating import data_address
from georisk.writers.web.overlay import risk_pictures
from georisk.writers.web.page import MapPage
from georisk.writers.web.plane import PlaneFit, corners, samples, to_plane
from georisk.writers.web.portable import packed, portable

_ABOVE_THE_PLAN = 250
_NEAR_M = 250.0
_ZONE_STEPS_PER_M = 10
_ZONE_TOLERANCE = 0.002
_MOST_ZONE_NUMBERS = 900_000
# From the least share of the social risk that each colour stands for.
_SOCIAL_SHADES = {1e-4: "#e5f5e0", 1e-3: "#a1d99b", 0.01: "#31a354", 0.1: "#00441b"}


def write_map(
    path: Path,
    findings: Findings,
    contours: dict[float, BaseGeometry],
    zones: Sequence[Zone],
) -> None:
    site, say = findings.site, findings.site.language
    verdicts, page = findings.verdicts, MapPage(site, sketch(findings, say), say)
    near = around(plant_of(site), _NEAR_M)
    if contours:
        # The pane is translucent as a whole, so that its pictures may overlap.
        CustomPane("risk", z_index=_ABOVE_THE_PLAN).add_to(page.chart)
        raster, whole = (
            page.group(say("Potential risk")),
            around([shapely.box(*near), *contours.values()], 10),
        )
        for png, bounds in risk_pictures(findings.field, site.frame, list(contours), whole, near):
            options = {"pixelated": False, "pane": "risk"}
            address = data_address("image/png", png)
            ImageOverlay(address, corners(bounds, site.frame), **options).add_to(raster)  # type: ignore[arg-type]
    colours = hex_colours(list(contours))
    lines = page.group(say("Risk contours"))
    for (level, ground), colour in zip(contours.items(), colours, strict=True):
        title = say("Potential risk of {risk} a year or more", risk=say.risk(level))
        page.outline(Kind("", colour, weight=2), Thing(ground, title), say.risk(level), lines)
    page.draw_the_site()

    origin = np.round(site.footprint.centroid.coords[0])
    reach_m = max(
        (harm.extent_m for each in findings.scenarios for _, harm in each.effect.harms[:2]), default=0
    )
    grounds = [each.ground for each in zones] + [each.zones[0].ground for each in findings.burning_objects]
    ground = around([shapely.box(*around(plant_of(site), reach_m + _NEAR_M)), *grounds], 0)
    page.write(
        path,
        "map.html",
        ok=verdicts.ok,
        scenario_count=len(findings.scenarios),
        headings=verdict_headings(say),
        verdicts=verdict_rows(verdicts, say),
        conclusion=conclusion(verdicts, say),
        causes=main_sources(findings, say),
        conditions=remarks(findings, say),
        warnings=problem_lines(findings.all_warnings, say),
        levels=[(say.risk(level), colour) for level, colour in zip(contours, colours, strict=True)][::-1],
        social=_social_layer(page, findings),
        fn=verdicts.social
        and verdicts.social.found.fn
        and data_address("image/svg+xml", as_svg(fn_figure(verdicts.social, say, small=True))),
        zones=_zone_records(zones, findings.burning_objects, origin, say),
        names=[scenario_name(each, say) for each in findings.scenarios],
        tables=portable(findings.scenarios, origin),
        moves=_moves(findings, ground, origin),
    )


def _social_layer(page: MapPage, findings: Findings) -> dict[str, Any] | None:
    """Its legend, if there is a social risk."""
    if findings.social is None or not findings.social.risk_per_year:
        return None
    say, total = page.say, findings.social.risk_per_year
    group = page.group(say("Where the social risk falls"), show=False)
    shades = np.searchsorted(list(_SOCIAL_SHADES), findings.social_by_zone / total, side="right") - 1
    for shade, colour in enumerate(_SOCIAL_SHADES.values()):
        things = [
            Thing(
                zone.geometry,
                zone.id,
                (say("Bears {share} % of the social risk", share=say.number(share, 2)),),
            )
            for index in np.flatnonzero(shades == shade)
            for zone, share in [
                (findings.site.residential[index], 100 * findings.social_by_zone[index] / total)
            ]
        ]
        if things:
            page.shapes(Kind("", "#00441b", colour, weight=1, fill_opacity=1), things).add_to(group)
    return {
        "layer": group.get_name(),
        "shades": [(say.number(100 * least), each) for least, each in _SOCIAL_SHADES.items()],
    }


def _zone_records(
    zones: Sequence[Zone], objects: Sequence[ObjectFire], origin: Array, say: Language
) -> dict[str, Any]:
    """By accident. A site with very many keeps the most frequent."""
    meanings: dict[str, int] = {}

    def ring(ground: BaseGeometry, distance_m: float, meaning: str) -> list[Any]:
        tolerance_m = max(_ZONE_TOLERANCE * distance_m, 1 / _ZONE_STEPS_PER_M)
        # This way is ten times as fast, but loses a zone that is smaller than the tolerance.
        ground = ground.simplify(tolerance_m, preserve_topology=False) or ground
        number = meanings.setdefault(meaning, len(meanings))
        return [number, say.number(round(distance_m, 1)), packed(ground, origin, _ZONE_STEPS_PER_M)]

    groups = [list(group) for _, group in groupby(zones, key=lambda zone: id(zone.scenarios[0]))]
    per_year = [sum(each.frequency_per_year for each in group[0].scenarios) for group in groups]
    records, numbers = {}, 0
    for index in np.argsort(per_year, kind="stable")[::-1].tolist():
        rings = [ring(zone.ground, zone.distance_m, _meaning(zone, say)) for zone in groups[index]]
        numbers += sum(len(part) for *_, parts in rings for part in parts)
        if numbers > _MOST_ZONE_NUMBERS:
            break
        first, *alike = groups[index][0].scenarios
        name = scenario_name(first, say)
        records[index] = {
            "name": say("{name} and {count} more", name=name, count=len(alike)) if alike else name,
            "source": first.source,
            "note": say("Frequency {risk} a year", risk=say.risk(per_year[index])),
            "zones": rings,
        }
    burning = [
        {
            "name": fire.item.id,
            "source": say("Burning objects"),
            "note": say(ZONES_ONLY),
            "zones": [
                ring(zone.ground, zone.reach.reach_m, _meaning(zone.reach, say)) for zone in fire.zones
            ],
        }
        for fire in objects
    ]
    return {
        "accidents": [*(records[index] for index in sorted(records)), *burning],
        "meanings": list(meanings),
        "perMetre": _ZONE_STEPS_PER_M,
        "leftOut": len(groups) - len(records),
    }


def _meaning(zone: Zone | HazardReach, say: Language) -> str:
    if zone.threshold is None:
        return say.message(zone.meaning)
    return f"{say.number(zone.threshold)} {key_unit(zone.quantity, say)}: {say.message(zone.meaning)}"


def _moves(findings: Findings, bounds: Bounds, origin: Array) -> dict[str, Any]:
    """Between the map's plane, the ground as the tables have it, and the site's own coordinates."""
    frame, ground = findings.site.frame, samples(bounds)
    plane, own = (np.column_stack(move(*ground.T)) for move in (to_plane(frame), frame.from_ground))
    return {
        "toGround": PlaneFit.of(plane, ground - origin).record,
        "toPlane": PlaneFit.of(ground - origin, plane).record,
        "toCrs": PlaneFit.of(ground - origin, own).record,
        "onEarth": frame.crs is not None,
        "decimals": 6 if frame.crs and frame.crs.is_geographic else 1,
    }
