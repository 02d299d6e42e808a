"""What every map of a site shows: its things by kind, with their looks and their words."""

from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from georisk.language import Language
from georisk.messages import N
from georisk.risk.buildings.indoors import BuildingRisk
from georisk.risk.findings import Findings
from georisk.scenarios.object_zones import ZONES_ONLY
from georisk.site.equipment.base import Equipment, Family
from georisk.site.model import Site
from georisk.site.sources import StatedScenario
from georisk.writers.conclusion import shares
from georisk.writers.labels import key_unit

_MOST_ROOMS = 6

Bounds = tuple[float, float, float, float]


@dataclass(frozen=True)
class Kind:
    name: str
    line: str
    fill: str | None = None
    weight: float = 1.5
    dashes: tuple[float, ...] = ()
    fill_opacity: float = 0.85
    is_a_source: bool = False


@dataclass(frozen=True)
class Thing:
    geometry: BaseGeometry
    title: str
    lines: tuple[str, ...] = ()


Sketch = dict[Kind, list[Thing]]

BOUNDARY = Kind(N("Site boundary"), "#333333", dashes=(8, 5))
AREAS = Kind(N("Work areas"), "#00796b", weight=2.5, dashes=(3, 4))
BUNDS = Kind(N("Bunds"), "#111111", weight=2)
BUILDINGS = Kind(N("Buildings"), "#3b2a1a", "#c9b8a3", is_a_source=True)
BURNING = Kind(N("Burning objects (zones only)"), "#3b2a1a", "#f4a582", is_a_source=True)
# By the zone's quantity and whom it is for.
OBJECT_ZONES = {
    ("toxic_dose_mg_min_l", "people"): Kind(N("Smoke of a burning object"), "#555555", dashes=(2, 4)),
    ("heat_flux_kw_m2", "people"): Kind(N("Heat of a burning object, for people"), "#e66101", dashes=(6, 3)),
    ("heat_flux_kw_m2", "neighbours"): Kind(N("Heat that may light its neighbours"), "#b2182b", weight=2),
}
PASSING = Kind(N("Homes within the limit"), "#08519c", "#6baed6", weight=1)
FAILING = Kind(N("Homes over the limit"), "#67000d", "#e31a1c", weight=1)
WORST = Kind(N("Worst point of a failing zone"), "#000000", "#ffff33", weight=1.5, fill_opacity=1)
STATED = Kind(N("Stated scenarios"), "#111111", "#ffffff", 1.5, (4, 3), 0.5, is_a_source=True)
FAMILIES: dict[Family, Kind] = {
    "pipe": Kind(N("Pipelines"), "#00a6c4", weight=3, is_a_source=True),
    "tank": Kind(N("Tanks"), "#111111", "#ffffff", is_a_source=True),
    "vessel": Kind(N("Vessels and reactors"), "#111111", "#ff9f1c", is_a_source=True),
    "machine": Kind(N("Pumps, compressors and hoses"), "#111111", "#7fe0c8", is_a_source=True),
}


def sketch(findings: Findings, say: Language) -> Sketch:
    """From the bottom up, and no kind that is empty."""
    site, worst = findings.site, []
    homes: Sketch = {PASSING: [], FAILING: []}
    for each in findings.verdicts.residents:
        lines: tuple[str, ...] = (
            say("People: {count}", count=float(round(each.zone.head_count, 1))),
            say("Highest risk {risk} a year", risk=say.risk(each.risk_per_year, each.limit.per_year)),
            say("Limit {risk}", risk=say.risk(each.limit.per_year)),
        )
        if each.fails:
            sources = shares(findings.failure_causes[each], each.risk_per_year, say)
            lines = (*lines, say("The main sources are {sources}", sources=sources))
            worst.append(Thing(shapely.Point(each.peak.x, each.peak.y), each.id, lines))
        homes[FAILING if each.fails else PASSING].append(Thing(each.zone.geometry, each.id, lines))

    phases = {each.item.id: each.state.phase for each in findings.accidents.escalation.equipment}
    found: Sketch = {
        BOUNDARY: [Thing(each.geometry, each.id) for each in site.boundaries],
        **_object_zones(findings, say),
        BUNDS: [
            Thing(each.geometry, each.id, (say("Wall {height} m high", height=each.height_m),))
            for each in site.bunds
        ],
        AREAS: [
            Thing(area.geometry, area.id, (say("Highest potential risk {risk} a year", risk=risk),))
            for area in site.areas
            for risk in [say.risk(findings.areas[area.id].risk_per_year)]
        ],
        **{kind: sorted(things, key=lambda home: -home.geometry.area) for kind, things in homes.items()},
        BUILDINGS: [
            Thing(each.geometry, each.id, _indoors(findings.buildings[each.id], say))
            for each in site.buildings
        ],
        BURNING: [
            Thing(item.footprint, item.id, (say.term(item.type), say(ZONES_ONLY)))
            for item in site.burning_objects
        ],
        STATED: [Thing(each.footprint, each.id, _stated(each, site, say)) for each in site.scenarios],
        **{
            kind: [
                Thing(item.footprint, item.id, _described(item, site, phases[item.id], say))
                for item in site.equipment
                if family == item.FAMILY
            ]
            for family, kind in FAMILIES.items()
        },
        WORST: worst,
    }
    return {kind: things for kind, things in found.items() if things}


def _indoors(building: BuildingRisk, say: Language) -> tuple[str, ...]:
    rooms = sorted(building.rooms, key=lambda room: -room.risk_per_year)
    lines = [
        f"{room.inside.room.id}: {say('{risk} a year', risk=say.risk(room.risk_per_year))}"
        for room in rooms[:_MOST_ROOMS]
    ]
    if more := len(rooms[_MOST_ROOMS:]):
        lines.append(say("{count} more", count=more))
    return say("Potential risk in its rooms, which the contours do not show:"), *lines


def _object_zones(findings: Findings, say: Language) -> Sketch:
    """Of heat, only the widest for people and the widest for neighbours."""
    found: Sketch = {kind: [] for kind in OBJECT_ZONES.values()}
    for fire in findings.burning_objects:
        for key, kind in OBJECT_ZONES.items():
            alike = [zone.reach for zone in fire.zones if (zone.reach.quantity, zone.reach.target) == key]
            for reach in alike[: 1 if key[0] == "heat_flux_kw_m2" else None]:
                reach_m = round(reach.reach_m, 2)
                edge = f"{say.number(reach.threshold)} {key_unit(reach.quantity, say)}"
                distance = f"{say.number(round(reach_m, 1))} {say('m')}"
                lines = f"{distance}, {edge}: {say.message(reach.meaning)}", say(ZONES_ONLY)
                found[kind].append(Thing(fire.item.footprint.buffer(reach_m, 32), fire.item.id, lines))
    return found


def substance_name(site: Site, name: str, say: Language) -> str:
    return site.substances[name].name_ru if say.code == "ru" else name


def _stated(scenario: StatedScenario, site: Site, say: Language) -> tuple[str, ...]:
    frequency = say("{risk} a year", risk=say.risk(scenario.frequency_per_year))
    return substance_name(site, scenario.substance, say), f"{say.term(scenario.outcome)}, {frequency}"


def _described(item: Equipment, site: Site, phase: str, say: Language) -> tuple[str, ...]:
    details = say.term(item.type), *map(say.message, item.sizes)
    return f"{substance_name(site, item.substance, say)}, {say.term(phase)}", ", ".join(details)


def around(geometries: list[BaseGeometry], margin_m: float) -> Bounds:
    west, south, east, north = shapely.total_bounds(geometries).tolist()
    return west - margin_m, south - margin_m, east + margin_m, north + margin_m


def plant_of(site: Site) -> list[BaseGeometry]:
    return [site.footprint, *(bund.geometry for bund in site.bunds)]
