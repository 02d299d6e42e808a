"""The risk in each room of a building from the building's own fires (formula 3)."""

from dataclasses import dataclass

from georisk.errors import GeoriskError, Problem, SiteError
from georisk.messages import Message, reason
from georisk.method.rooms.walking import Leg, Segment, flow_along, walking_time
from georisk.method.steps import Step, Trace
from georisk.physics import escape
from georisk.risk.buildings.escape import Times, chance_of_escape, protection, start_delay
from georisk.risk.buildings.room_fires import RoomFire, blocking_of, room_explosion, room_fire
from georisk.site.buildings.buildings import Building
from georisk.site.buildings.rooms import EXPLOSIVE, Fire, Room, RoomExplosion
from georisk.site.model import Site


@dataclass(frozen=True)
class Exposure:
    """What one fire or explosion means for the people of one room."""

    fire: RoomFire
    times: Times | None
    """None where it wrecks the room, as are the next two."""
    escape_chance: float | None
    protection: float | None
    lethality: float
    risk_per_year: float
    steps: tuple[Step, ...]
    """They follow the fire's own."""


@dataclass(frozen=True)
class RoomRisk:
    room: Room
    walking_s: float
    walking_steps: tuple[Step, ...]
    exposures: tuple[Exposure, ...]
    """One for each of the building's fires, in their order."""
    fire_risk_per_year: float
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Interior:
    """All that can be found about a building without the site around it."""

    building: Building
    legs: tuple[Leg, ...]
    fires: tuple[RoomFire, ...]
    rooms: tuple[RoomRisk, ...]


def interiors(site: Site) -> tuple[tuple[Interior, ...], list[Problem]]:
    """With their warnings."""
    found: list[Interior] = []
    errors: list[Problem] = []
    warnings: list[Problem] = []
    for building in site.buildings:
        try:
            found.append(_interior(building, site, warnings))
        except SiteError as error:
            errors += error.problems
    if errors:
        raise SiteError(errors)
    return tuple(found), list(dict.fromkeys(warnings))


def _interior(building: Building, site: Site, warnings: list[Problem]) -> Interior:
    errors: list[Problem] = []
    segments = [
        Segment(each.id, each.kind, each.width_m, each.length_m or 0.0, each.people or 0.0, each.to)
        for each in building.segment
    ]
    try:
        legs = flow_along(segments, site.edition, building.person_m2)
    except GeoriskError as error:
        errors.append(building.origin.says(reason(error)))
    fires: list[tuple[RoomFire, Fire | RoomExplosion, Room]] = []
    for room in building.rooms:
        accidents: tuple[Fire | RoomExplosion, ...] = (*room.fire, *room.explosion)
        for each in accidents:
            texts: list[Message] = []
            try:
                if isinstance(each, Fire):
                    fires.append((room_fire(each, room, building, site, texts), each, room))
                else:
                    fires.append((room_explosion(each, room, building, site, texts), each, room))
            except GeoriskError as error:
                errors.append(each.origin.says(reason(error)))
            warnings += map(each.origin.says, texts)
    if errors:
        raise SiteError(errors)

    rooms = []
    for room in building.rooms:
        walk, total = Trace(site.edition), Trace(site.edition)
        if room.walking_s is None:
            walking_s = walking_time(
                legs, walk, [each.id for each in building.segment if each.room == room.id]
            )
        else:
            walking_s = walk.given("walking_s", room.walking_s)
        exposures = tuple(_exposure(room, walking_s, *each, Trace(site.edition), warnings) for each in fires)
        risks = tuple(each.risk_per_year for each in exposures)
        risk = total.note("fire_risk_per_year", float(sum(risks)), "fire_risk", risks_per_year=risks)
        rooms.append(RoomRisk(room, walking_s, walk.steps, exposures, risk, total.steps))
    return Interior(building, tuple(legs.values()), tuple(fire for fire, _, _ in fires), tuple(rooms))


def _exposure(
    room: Room,
    walking_s: float,
    fire: RoomFire,
    stated: Fire | RoomExplosion,
    source: Room,
    trace: Trace,
    warnings: list[Problem],
) -> Exposure:
    if room.id in stated.walking_s:
        walking_s = trace.given("walking_s", stated.walking_s[room.id])
    times = escaping = protected = None
    if room.id not in fire.wrecks:
        blocking_s = blocking_of(room, fire, stated.others_blocking_s, trace)
        times = Times(blocking_s, start_delay(room, source, stated, trace, warnings), walking_s)
        escaping = chance_of_escape(room, times, isinstance(stated, Fire) and stated.worst_case, trace)
        if isinstance(stated, Fire):
            protected = protection(room, source, times, trace, warnings)
            if protected and room is not source:
                trace.assume("whose_systems")
        else:
            protected = trace.given("protection", 0.0, by="no_systems")
            trace.assume("unseen_leak")
        lethality = trace.number(
            "lethality", escape.room_lethality, escape_chance=escaping, protection=protected
        )
    elif isinstance(stated, Fire):
        lethality = trace.note("lethality", 1.0, "death_in_flames")
    elif stated.ignition_s is not None and trace.edition.rooms.explosion_spares_those_out:
        start_s = start_delay(room, source, stated, trace, warnings)
        race = {"ignition_s": stated.ignition_s, "start_s": start_s, "walking_s": walking_s}
        is_caught = stated.ignition_s <= start_s + walking_s
        lethality = trace.note("lethality", float(is_caught), "death_in_explosion", **race)
        trace.assume("unseen_leak")
    else:
        lethality = trace.note("lethality", 1.0, "death_in_explosion")
    trace.assume("fires_stay_inside")
    if isinstance(stated, RoomExplosion):
        if room is not source:
            trace.assume("wrecked_rooms")
        if room.id in fire.wrecks and source.category not in EXPLOSIVE:
            trace.assume("any_category")
    terms = {"frequency_per_year": fire.frequency_per_year, "lethality": lethality}
    risk = trace.note("risk_per_year", fire.frequency_per_year * lethality, "fire_risk", **terms)
    return Exposure(fire, times, escaping, protected, lethality, risk, trace.steps)
