"""The report's sections on the risk in buildings, and on burning objects."""

from collections.abc import Iterable, Sequence

from georisk.method.notation import worked
from georisk.method.rooms.walking import way_out
from georisk.method.steps import Step
from georisk.risk.buildings.indoors import BuildingRisk, RoomTotal
from georisk.risk.buildings.rooms import Exposure, Interior, RoomRisk
from georisk.scenarios.object_zones import ObjectFire
from georisk.site.base import Model
from georisk.writers.labels import key_unit, room_fire_kind, room_fire_name
from georisk.writers.report.document import Calculation, Document, Row
from georisk.writers.report.inputs import described, given_keys
from georisk.writers.report.study import ReportStudy

_LISTED_APART = ("id", "type", "geometry", "room", "segment", "fire", "explosion")


def _given(doc: Document, model: Model) -> str:
    return described(given_keys(model, _LISTED_APART), doc.say)


def _calculation(doc: Document, steps: Iterable[Step]) -> None:
    doc.blocks.append(Calculation(list(worked(steps, doc.say))))


def risk_in_buildings(doc: Document, study: ReportStudy) -> None:
    say, buildings = doc.say, list(study.findings.buildings.values())
    doc.heading(say("Risk in buildings"))
    doc.text(
        say(
            "A room's potential risk is the sum, over all the fires and explosions of its building, of their "
            "frequency times the conditional probability of death in that room."
        ),
        say("The risk that reaches it from outdoors is added."),
    )
    doc.heading(say("Buildings and rooms"), 2)
    doc.table(
        say("Buildings and rooms"),
        (say("Name"), say("Type"), say("Given in the site file")),
        (row for each in buildings for row in _input_rows(doc, each)),
    )
    _ways_out(doc, buildings)
    doc.heading(say("Fires and their effects"), 2)
    _fires(doc, buildings)
    _exposures(doc, buildings)
    _totals(doc, buildings)
    for kind in "fire", "explosion":
        cases = [
            (room, exposure)
            for building in buildings
            for room in building.rooms
            for exposure in room.inside.exposures
            if exposure.fire.kind == kind
        ]
        if cases:
            room, exposure = max(cases, key=_instructive)
            _worked_room(doc, study.findings.buildings[room.building].interior, room, exposure)


def _instructive(case: tuple[RoomTotal, Exposure]) -> tuple[bool, float]:
    """The largest contribution, of those that take the most kinds of step."""
    return case[1].times is not None or case[1].fire.kind == "explosion", case[1].risk_per_year


def _input_rows(doc: Document, found: BuildingRisk) -> Iterable[Row]:
    say, building = doc.say, found.interior.building
    footprint = say("{area} m²", area=round(building.geometry.area, 1))
    yield building.id, f"{say.term('building')}, {footprint}", _given(doc, building)
    fires = iter(found.interior.fires)
    for room in building.room:
        yield room.id, say.term("room"), _given(doc, room)
        for stated, fire in zip((*room.fire, *room.explosion), fires, strict=False):
            yield room_fire_name(fire, say), room_fire_kind(fire, say), _given(doc, stated)


def _ways_out(doc: Document, buildings: Sequence[BuildingRisk]) -> None:
    say = doc.say
    rows = (
        (
            f"{building.interior.building.id}: {leg.segment.id}",
            say.term(leg.segment.kind),
            doc.stated(leg.segment.length_m) if leg.segment.length_m else "",
            doc.stated(leg.segment.width_m),
            doc.number(leg.people),
            leg.segment.to or say("outside"),
            doc.number(leg.delay_s),
            doc.number(leg.time_s),
        )
        for building in buildings
        for leg in building.interior.legs
    )
    headings = (
        say("Segment"),
        say("Type"),
        say("Length, m"),
        say("Width, m"),
        say("People"),
        say("Leads to"),
        say("Queue before it, s"),
        say("Walking, s"),
    )
    doc.table(say("Ways out"), headings, rows)


def _fires(doc: Document, buildings: Sequence[BuildingRisk]) -> None:
    say = doc.say
    rows = (
        (
            room_fire_name(fire, say),
            doc.risk(fire.frequency_per_year),
            doc.number(fire.blocking_s),
            doc.number(fire.overpressure_kpa),
            say.some_of(list(fire.wrecks)),
        )
        for building in buildings
        for fire in building.interior.fires
    )
    headings = (
        say("Scenario"),
        say("Frequency, 1/year"),
        say("Blocking time, s"),
        say("Overpressure, kPa"),
        say("Rooms that it wrecks"),
    )
    doc.table(say("Fires and explosions in rooms"), headings, rows, by=1)


def _exposures(doc: Document, buildings: Sequence[BuildingRisk]) -> None:
    say = doc.say
    rows = (
        (
            room.inside.room.id,
            room_fire_name(each.fire, say),
            *(doc.number(time_s) for time_s in (vars(each.times).values() if each.times else [None] * 3)),
            doc.number(each.escape_chance, 6),
            doc.number(each.protection),
            doc.risk(each.risk_per_year),
        )
        for building in buildings
        for room in building.rooms
        for each in room.inside.exposures
    )
    headings = (
        say("Room"),
        say("Scenario"),
        say("Blocking time, s"),
        say("Start, s"),
        say("Walking, s"),
        say("Chance of escape"),
        say("Chance that systems protect"),
        say("Risk a year"),
    )
    doc.table(say("What each fire means for each room"), headings, rows, most=40, by=7)


def _totals(doc: Document, buildings: Sequence[BuildingRisk]) -> None:
    say = doc.say
    rows = (
        (
            room.building,
            room.inside.room.id,
            doc.risk(room.inside.fire_risk_per_year),
            doc.risk(room.outdoor_risk_per_year),
            doc.risk(room.risk_per_year),
        )
        for building in buildings
        for room in building.rooms
    )
    headings = (
        say("Building"),
        say("Room"),
        say("From its building's fires, 1/year"),
        say("From outdoors, 1/year"),
        say("Potential risk, 1/year"),
    )
    doc.table(say("Potential risk in rooms"), headings, rows, by=4)
    for each in buildings:
        if each.interior.building.sheltered and each.unsheltered.risk_per_year:
            doc.text(
                say(
                    'Only blast is counted inside "{id}". The whole outdoor risk on its footprint is {risk} '
                    "a year.",
                    id=each.interior.building.id,
                    risk=say.risk(each.unsheltered.risk_per_year),
                )
            )


def _worked_room(doc: Document, interior: Interior, room: RoomTotal, exposure: Exposure) -> None:
    say, fire, inside = doc.say, exposure.fire, room.inside
    outcome = say("fire in a room") if fire.kind == "fire" else say("explosion in a room")
    doc.heading(say("Worked calculation: {outcome}", outcome=outcome), 2)
    doc.text(
        say("The scenario is {name}.", name=room_fire_name(fire, say)),
        say('The people are in the room "{id}".', id=inside.room.id),
    )
    # An accident that cuts off the usual way states its own walking time.
    walks = any("walking_s" in step.inputs for step in exposure.steps)
    is_restated = any(step.name == "walking_s" for step in exposure.steps)
    walking = _walk(interior, inside) if walks and not is_restated else ()
    _calculation(doc, (*fire.steps, *walking, *exposure.steps, *inside.steps, *room.steps))


def _walk(interior: Interior, inside: RoomRisk) -> tuple[Step, ...]:
    """Each segment that the room's people pass, and then the sum."""
    legs = {leg.segment.id: leg for leg in interior.legs}
    starts = (each.id for each in interior.building.segment if each.room == inside.room.id)
    passed = {leg.segment.id for start in starts for leg in way_out(legs, start)}
    return *(step for id_, leg in legs.items() if id_ in passed for step in leg.steps), *inside.walking_steps


def burning_objects(doc: Document, study: ReportStudy) -> None:
    say, fires = doc.say, study.findings.burning_objects
    doc.heading(say("Burning objects"))
    doc.text(
        say("Burning objects give zones only, and add nothing to any risk or verdict."),
        say("Each distance is measured from the object's outline."),
    )
    objects = ((each.item.id, say.term(each.item.type), _given(doc, each.item)) for each in fires)
    doc.table(say("Burning objects"), (say("Name"), say("Type"), say("Given in the site file")), objects)
    zones = (
        (
            fire.item.id,
            f"{say.number(zone.reach.threshold)} {key_unit(zone.reach.quantity, say)}",
            say.message(zone.reach.meaning),
            doc.number(round(zone.reach.reach_m, 1)),
        )
        for fire in fires
        for zone in fire.zones
    )
    headings = say("Name"), say("At the zone's edge"), say("Meaning"), say("Reach, m")
    doc.table(say("Zones of burning objects"), headings, zones, most=45)
    _worked_object(doc, max(fires, key=lambda fire: (len(fire.zones), fire.zones[0].reach.reach_m)))


def _worked_object(doc: Document, fire: ObjectFire) -> None:
    doc.heading(doc.say("Worked calculation: {outcome}", outcome=fire.item.id), 2)
    doc.text(doc.say("The widest zone of each kind is worked out. The others take the same steps."))
    widest = {zone.reach.quantity: zone.reach for zone in reversed(fire.zones)}
    _calculation(doc, (*fire.steps, *(step for _, reach in sorted(widest.items()) for step in reach.steps)))
