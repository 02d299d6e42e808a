"""What `georisk validate` says that it read."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import shapely

from georisk.errors import some_of
from georisk.language import N
from georisk.risk.findings import Findings
from georisk.site.base import Model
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
    return ", ".join(f"{name}: {count}" for name, count in found.items())


def sections(site: Site) -> dict[str, list[str]]:
    return {
        **{name: list(lines) for name, lines in site.notes.items()},
        "The site": list(_whole(site)),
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
    every = shapely.GeometryCollection([item.geometry for item in items])
    west, south, east, north = every.bounds
    yield f"extent: {extent_of(shapely.get_coordinates(moved(every, frame.from_ground)))}"
    yield f"size on the ground: {east - west:.0f} m by {north - south:.0f} m"
    if kinds := Counter(item.type for item in site.equipment):
        yield "equipment: " + ", ".join(f"{count} {kind}" for kind, count in kinds.items())
    for name, substance in site.substances.items():
        yield f'substance "{name}"' + f" is {substance.id}" * (name != substance.id)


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
    yield from (replace(each, ids=ids) for each, ids in takers.items())


def _unset(model: Model) -> Iterator[Default]:
    for key, about in type(model).model_fields.items():
        if key in model.model_fields_set or about.exclude:
            continue
        if isinstance(model, StatedScenario) and key not in model.used_keys:
            continue
        if isinstance(about.default, str | int | float):
            yield Default(key, about.default)
        elif rule := (about.description or "").partition("if absent, ")[2]:
            yield Default(key, None, rule)
