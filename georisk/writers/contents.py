"""What `georisk validate` says that it read."""

from collections import Counter
from collections.abc import Container, Iterator
from dataclasses import dataclass, field, replace

import shapely

from georisk.messages import N, some_of
from georisk.risk.buildings.rooms import Interior
from georisk.risk.findings import Findings
from georisk.site.base import Model
from georisk.site.buildings.room_checks import idle_keys
from georisk.site.frame import extent_of, moved, name_of
from georisk.site.model import Site
from georisk.site.sources import StatedScenario


def counts(findings: Findings) -> str:
    site = findings.site
    found = {
        "equipment": len(site.equipment),
        "bunds": len(site.bunds),
        "scenarios": len(findings.scenarios),
        "residential zones": len(site.residential),
        "residents": round(sum(zone.head_count for zone in site.residential)),
        "workers": len(site.workers),
    }
    rarer = {
        "buildings": len(site.buildings),
        "rooms": sum(len(building.room) for building in site.buildings),
        "burning objects": len(site.burning_objects),
    }
    found |= {name: count for name, count in rarer.items() if count}
    return ", ".join(f"{name}: {count}" for name, count in found.items())


def sections(findings: Findings) -> dict[str, list[str]]:
    site = findings.site
    return {
        **{name: list(lines) for name, lines in site.notes.items()},
        "The site": list(_whole(site)),
        **{f'Building "{each.building.id}"': list(_building(each)) for each in findings.interiors},
        "Defaults": [str(each) for each in defaults(site)],
    }


def _whole(site: Site) -> Iterator[str]:
    frame = site.frame
    yield f"method: {site.edition.name}"
    if frame.crs is None or frame.is_plan:
        yield f"crs: a local plan, {'tied' if frame.crs else 'not tied'} to the earth"
    else:
        yield f"crs: {name_of(frame.crs)}"
    if frame.projection:
        yield f"distances are measured in: {frame.projection}"
    if frame.to_wgs84:
        yield f"it lies at longitude {frame.lonlat[0]:.5f}, latitude {frame.lonlat[1]:.5f}"
        yield f"to WGS 84: {frame.to_wgs84.description}"
    yield from (f"from {file}: {shift}" for file, shift in frame.layer_shifts.items())
    items = (*site.sources, *site.bunds, *site.residential, *site.areas, *site.boundaries)
    every = shapely.GeometryCollection(
        [item.geometry for item in (*items, *site.buildings, *site.burning_objects)]
    )
    west, south, east, north = every.bounds
    yield f"extent: {extent_of(shapely.get_coordinates(moved(every, frame.from_ground)))}"
    yield f"size on the ground: {east - west:.0f} m by {north - south:.0f} m"
    if kinds := Counter(item.type for item in site.equipment):
        yield "equipment: " + ", ".join(f"{count} {kind}" for kind, count in kinds.items())
    for name, substance in site.substances.items():
        yield f'substance "{name}"' + f" is {substance.id}" * (name != substance.id)


def _building(interior: Interior) -> Iterator[str]:
    for each in interior.rooms:
        yield f'room "{each.room.id}": {each.room.area_m2:g} m², walked out of in {each.walking_s:.1f} s'
    for leg in (leg for leg in interior.legs if leg.delay_s):
        yield f'a queue before "{leg.segment.id}" costs {leg.delay_s:.1f} s'
    for fire in interior.fires:
        if fire.blocking_s is None:
            effect = f"{fire.overpressure_kpa:.3g} kPa"
        else:
            effect = f"blocks its room in {fire.blocking_s:.1f} s"
        wrecks = f", wrecks {some_of(list(fire.wrecks))}" * bool(fire.wrecks)
        yield f"{fire.id}: {fire.frequency_per_year:.3g} a year, {effect}{wrecks}"


@dataclass(frozen=True)
class Default:
    """A value that the site file leaves out, or else the rule that gives it."""

    key: str
    value: str | float | None
    rule: str = ""
    table: str = ""
    ids: list[str] = field(default_factory=list, compare=False)
    """The items that take it."""

    def __str__(self) -> str:
        text = (
            f"no {self.key} ({self.rule})"
            if self.value is None
            else f"{self.key} = {str(self.value).lower()}"
        )
        return (
            f"{text}: {some_of(self.ids)}" if self.ids else f"[{self.table}] {text}" if self.table else text
        )


def defaults(site: Site) -> Iterator[Default]:
    for name, table in ("climate", site.climate), ("settings", site.settings), ("limits", site.limits):
        yield from (replace(each, table=name) for each in _unset(table))
    if site.frame.crs is None and not site.frame.north_deg:
        yield Default("north_deg", None, N("north is along y"))
    takers: dict[Default, list[str]] = {}
    for item in (*site.sources, *site.bunds, *site.residential, *site.areas):
        for each in _unset(item):
            takers.setdefault(each, []).append(item.id)
    for name, part in _parts(site):
        for each in _unset(part, idle_keys(part, site.edition)):
            takers.setdefault(each, []).append(name)
    yield from (replace(each, ids=ids) for each, ids in takers.items())


def _parts(site: Site) -> Iterator[tuple[str, Model]]:
    yield from ((item.id, item) for item in site.burning_objects)
    for building in site.buildings:
        yield building.id, building
        for room in building.rooms:
            yield from ((room.id, part) for part in (room, *room.fire, *room.explosion))


def _unset(model: Model, idle: Container[str] = ()) -> Iterator[Default]:
    for key, about in type(model).model_fields.items():
        if key in model.model_fields_set or about.exclude or key in idle:
            continue
        if isinstance(model, StatedScenario) and key not in model.used_keys:
            continue
        if isinstance(about.default, str | int | float):
            yield Default(key, about.default)
        elif rule := (about.description or "").partition("if absent, ")[2]:
            yield Default(key, None, rule)
