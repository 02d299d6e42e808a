"""Whether the people of one room get away from one accident."""

import math
from dataclasses import dataclass

from georisk.errors import Problem
from georisk.messages import Key, Message
from georisk.method.steps import Trace
from georisk.physics import escape
from georisk.site.buildings.rooms import Fire, Room, RoomExplosion

# On the accident's own floor, and on others.
_UNWARNED_S = {True: 30.0, False: 120.0}
_BY_OTHER_EXITS = {True: 0.03, False: 0.001}
_WET = ("water", "foam")


@dataclass(frozen=True)
class Times:
    blocking_s: float
    """Infinite if the ways out stay open."""
    start_s: float
    walking_s: float


def start_delay(
    room: Room, source: Room, accident: Fire | RoomExplosion, trace: Trace, warnings: list[Problem]
) -> float:
    """From an accident in `source` until the people of `room` set off."""
    name = "start_s" if room.respirators_s is None else "alerted_s"
    if isinstance(accident, Fire):
        start_s = _after_a_fire(name, room, source, trace, warnings)
    else:
        start_s = _after_a_leak(name, room, source, accident.start_s, trace)
    if room.respirators_s is None:
        return start_s
    parts = {"alerted_s": start_s, "respirators_s": room.respirators_s}
    return trace.note("start_s", sum(parts.values()), "respirators", **parts)


def _after_a_fire(name: str, room: Room, source: Room, trace: Trace, warnings: list[Problem]) -> float:
    rules = trace.edition.rooms
    if room.start_s is not None:
        return trace.given(name, room.start_s)
    if room is source and room.hall:
        return trace.note(name, 0.0, "start_in_a_hall")
    is_warned, by_area = bool(source.detection and room.warning), room is source and rules.starts_by_area
    if is_warned and room.warning_s is not None:
        parts = {"warning_s": room.warning_s}
        if rules.preparation_s is not None:
            parts["preparation_s"] = rules.preparation_s if room.preparation_s is None else room.preparation_s
        warned_s = trace.note(
            "warned_s" if by_area else name, sum(parts.values()), "start_by_warning", **parts
        )
        if not by_area:
            return warned_s
        noticed_s = trace.number("noticed_s", escape.start_by_area, area_m2=room.area_m2)
        return trace.note(
            name, min(noticed_s, warned_s), "earlier_start", noticed_s=noticed_s, warned_s=warned_s
        )
    if by_area:
        return trace.number(name, escape.start_by_area, area_m2=room.area_m2)
    start_s = _unwarned(name, room, source, trace)
    if is_warned:
        trace.assume("warning_twice")
        text = Message(
            "it has no {key}, so people set off as if nothing warned them.", key=Key("warning_s", typed=True)
        )
        warnings.append(room.origin.says(text))
    return start_s


def _after_a_leak(name: str, room: Room, source: Room, stated_s: float | None, trace: Trace) -> float:
    """Nobody sees a leak, no fire alarm finds it, and people are no quicker than in their fire drills."""
    if stated_s is not None:
        return trace.given(name, stated_s)
    if room.start_s is not None and room.start_s > _UNWARNED_S[room.floor == source.floor]:
        return trace.given(name, room.start_s)
    return _unwarned(name, room, source, trace)


def _unwarned(name: str, room: Room, source: Room, trace: Trace) -> float:
    same_floor = room.floor == source.floor
    start_s = trace.note(name, _UNWARNED_S[same_floor], "start_by_floor", same_floor=same_floor)
    if room.floor < source.floor and not trace.edition.rooms.starts_by_area:
        trace.assume("floors_below")
    return start_s


def chance_of_escape(room: Room, times: Times, is_worst_case: bool, trace: Trace) -> float:
    inputs = {"walking_s": times.walking_s, "start_s": times.start_s, "blocking_s": times.blocking_s}
    if room.normal_escape and trace.edition.rooms.has_normal_escape and math.isfinite(times.blocking_s):
        spreads = {
            "walking_spread": 0.1 if room.holds_drills else 0.3,
            "blocking_spread": 0 if is_worst_case else 0.3,
        }
        margin = trace.number("time_margin", escape.time_margin, **inputs, **spreads)
        by_routes = trace.number("route_chance", escape.normal_route_chance, time_margin=margin)
    else:
        by_routes = trace.number("route_chance", escape.route_chance, **inputs)
        if by_routes == escape.BEST and times.start_s + times.walking_s > escape.MARGIN * times.blocking_s:
            trace.assume("route_cap")
    if isinstance(exits := room.emergency_exits, bool):
        other = trace.note(
            "other_exit_chance", _BY_OTHER_EXITS[exits], "other_exit_chance", emergency_exits=exits
        )
    else:
        other = trace.given("other_exit_chance", exits)
    return trace.number(
        "escape_chance", escape.escape_chance, route_chance=by_routes, other_exit_chance=other
    )


def protection(room: Room, source: Room, times: Times, trace: Trace, warnings: list[Problem]) -> float:
    """Detection and suppression are those of the fire's room; the rest, of the people's."""
    rules = trace.edition.rooms
    chances = {"suppression": _suppression(room, source, times, trace, warnings)}
    for system, owner in ("detection", source), ("warning", room):
        if room is source and room.hall and getattr(owner, system):
            chances[system] = trace.note(system, 0.0, "system_in_a_hall")
            if rules.detection_starts_systems:
                trace.assume("order_533_systems")
        else:
            chances[system] = _chance(system, owner, (system,), trace, warnings)
    chances["smoke_control"] = _chance("smoke_control", room, ("smoke_control",), trace, warnings)
    barriers = 0.0 if rules.detection_starts_systems else room.barriers or 0.0
    if not (barriers or any(chances.values())):
        return trace.given("protection", 0.0, by="no_systems")
    if not rules.detection_starts_systems:
        return trace.number("protection", escape.any_protection, **chances, barriers=barriers)
    if source.suppression_by_detection:
        return trace.number("protection", escape.protection_by_detection, **chances)
    return trace.number("protection", escape.protection_apart, **chances)


def _suppression(room: Room, source: Room, times: Times, trace: Trace, warnings: list[Problem]) -> float:
    if not source.suppression:
        return 0.0
    is_wet = source.suppressant in _WET
    if room is source and not is_wet:
        return trace.note("suppression", 0.0, "suppression_after_escape", suppressant=source.suppressant)
    rows = ("inspected_suppression",) * source.suppression_inspected + ("wet_suppression",) * is_wet
    chance = _chance("suppression", source, (*rows, "suppression"), trace, warnings)
    if not trace.edition.rooms.suppression_must_be_timely:
        return chance
    if room is not source:
        trace.assume("order_533_systems")
    if (acts_s := source.suppression_s) is None:
        text = Message(
            "{system} counts as 0, since {edition} asks when it acts. Give {key}.",
            key=Key("suppression_s", typed=True),
            system=Key("suppression"),
            edition=trace.edition.name,
        )
        warnings.append(source.origin.says(text))
        return trace.note("suppression", 0.0, "timely_suppression")
    is_timely = acts_s < min(times.start_s + times.walking_s, escape.MARGIN * times.blocking_s)
    inputs = {"suppression": chance, "suppression_s": acts_s, **vars(times)}
    return trace.note("timely_suppression", chance * is_timely, "timely_suppression", **inputs)


def _chance(system: str, owner: Room, rows: tuple[str, ...], trace: Trace, warnings: list[Problem]) -> float:
    """`rows` are those of the edition's table that fit it, the best first."""
    stated: bool | float = getattr(owner, system)
    if stated is False:
        return 0.0
    if stated is not True:
        return trace.given(system, stated)
    table = trace.edition.rooms.system_chances
    if row := next((row for row in rows if row in table), None):
        return trace.note(system, table[row], "system_chance")
    text = Message(
        "{system} counts as 0, since {edition} has no figure for it. Give its chance in place of true.",
        system=Key(system),
        edition=trace.edition.name,
    )
    warnings.append(owner.origin.says(text))
    return trace.note(system, 0.0, "system_without_data")
