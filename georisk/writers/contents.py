"""What `georisk validate` says that it read."""

from collections import Counter
from collections.abc import Container, Iterator
from dataclasses import dataclass, field, replace

import shapely

from georisk.language import term
from georisk.messages import Heading, Key, Message, Numeral, joined, some_of
from georisk.risk.buildings.rooms import Interior
from georisk.risk.findings import Findings
from georisk.site.base import Model
from georisk.site.buildings.room_checks import idle_keys
from georisk.site.frame import crs_note, extent_note, moved
from georisk.site.model import Site
from georisk.site.sources import StatedScenario
from georisk.writers.labels import room_fire_id


def counts(findings: Findings) -> Message:
    site = findings.site
    found = [
        Message("equipment: {count}", count=len(site.equipment)),
        Message("bunds: {count}", count=len(site.bunds)),
        Message("scenarios: {count}", count=len(findings.scenarios)),
        Message("residential zones: {count}", count=len(site.residential)),
        Message("residents: {count}", count=round(sum(zone.head_count for zone in site.residential))),
        Message("workers: {count}", count=len(site.workers)),
    ]
    rarer = [
        Message("buildings: {count}", count=len(site.buildings)),
        Message("rooms: {count}", count=sum(len(building.room) for building in site.buildings)),
        Message("burning objects: {count}", count=len(site.burning_objects)),
    ]
    return joined([*found, *(each for each in rarer if each.values["count"])], ", ")


def sections(findings: Findings) -> dict[str, list[str]]:
    """Each heading and line is a message."""
    site = findings.site
    return {
        **{name: list(lines) for name, lines in site.notes.items()},
        Message("The site"): list(_whole(site)),
        **{
            Message('Building "{id}"', id=each.building.id): list(_building(each))
            for each in findings.interiors
        },
        Message("Defaults"): [each.line for each in defaults(site)],
    }


def _whole(site: Site) -> Iterator[Message]:
    frame = site.frame
    yield Message("method: {name}", name=site.edition.name)
    if frame.crs is None:
        yield Message("crs: a local plan, not tied to the earth")
    else:
        yield Message("crs: a local plan, tied to the earth") if frame.is_plan else crs_note(frame.crs)
    if frame.projection:
        yield Message("distances are measured in: {projection}", projection=frame.projection)
    if frame.to_wgs84:
        lon, lat = frame.lonlat
        yield Message("it lies at longitude {lon:.5f}, latitude {lat:.5f}", lon=lon, lat=lat)
        yield Message("to WGS 84: {operation}", operation=frame.to_wgs84.description)
    for file, shift in frame.layer_shifts.items():
        yield Message("from {file}: {operation}", file=file, operation=shift)
    items = (*site.sources, *site.bunds, *site.residential, *site.areas, *site.boundaries)
    every = shapely.GeometryCollection(
        [item.geometry for item in (*items, *site.buildings, *site.burning_objects)]
    )
    west, south, east, north = every.bounds
    yield extent_note(shapely.get_coordinates(moved(every, frame.from_ground)))
    yield Message("size on the ground: {x:.0f} m by {y:.0f} m", x=east - west, y=north - south)
    if kinds := Counter(item.type for item in site.equipment):
        tally = (Message("{count} {kind}", count=count, kind=term(kind)) for kind, count in kinds.items())
        yield Message("equipment: {types}", types=joined(tally, ", "))
    for name, substance in site.substances.items():
        if name == substance.id:
            yield Message('substance "{name}"', name=name)
        else:
            yield Message('substance "{name}" is {known}', name=name, known=substance.id)


def _building(interior: Interior) -> Iterator[Message]:
    for each in interior.rooms:
        yield Message(
            'room "{id}": {area:g} m², walked out of in {time:.1f} s',
            id=each.room.id,
            area=each.room.area_m2,
            time=each.walking_s,
        )
    for leg in (leg for leg in interior.legs if leg.delay_s):
        yield Message('a queue before "{id}" costs {delay:.1f} s', id=leg.segment.id, delay=leg.delay_s)
    for fire in interior.fires:
        parts = [
            Message("{id}: {frequency:.3g} a year", id=room_fire_id(fire), frequency=fire.frequency_per_year)
        ]
        if fire.blocking_s is None:
            parts.append(Message("{overpressure:.3g} kPa", overpressure=fire.overpressure_kpa))
        else:
            parts.append(Message("blocks its room in {time:.1f} s", time=fire.blocking_s))
        if fire.wrecks:
            parts.append(Message("wrecks {rooms}", rooms=some_of(fire.wrecks)))
        yield joined(parts, ", ")


@dataclass(frozen=True)
class Default:
    """A value that the site file leaves out, or else the rule that gives it."""

    key: str
    value: str | float | None
    rule: str = ""
    table: str = ""
    ids: list[str] = field(default_factory=list, compare=False)
    """The items that take it."""

    @property
    def line(self) -> Message:
        key = Key(self.key)
        match self.value:
            case None:
                text = Message("no {key} ({rule})", key=key, rule=self.rule)
            case bool():
                text = Message("{key} = true" if self.value else "{key} = false", key=key)
            case str():
                text = Message("{key} = {value}", key=key, value=term(self.value))
            case _:
                text = Message("{key} = {value}", key=key, value=Numeral(str(self.value)))
        if self.ids:
            return joined([text, some_of(self.ids)], ": ")
        return joined([Heading(f"[{self.table}]"), text]) if self.table else text


def defaults(site: Site) -> Iterator[Default]:
    for name, table in ("climate", site.climate), ("settings", site.settings), ("limits", site.limits):
        yield from (replace(each, table=name) for each in _unset(table))
    if site.frame.crs is None and not site.frame.north_deg:
        yield Default("north_deg", None, Message("north is along y"))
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
            yield Default(key, None, Message(rule))
