"""The flow model: how long people take to walk out along routes that merge."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from graphlib import CycleError, TopologicalSorter
from typing import Literal

import numpy as np

from georisk.errors import GeoriskError, suggestion
from georisk.messages import Key, Message
from georisk.method.edition import Edition
from georisk.method.steps import Step, Trace
from georisk.physics import evacuation
from georisk.resources import read_table

SegmentKind = Literal["level", "door", "stairs_down", "stairs_up"]


@dataclass(frozen=True)
class Segment:
    """A part of a route. People start only on a segment that no other leads to."""

    id: str
    kind: SegmentKind
    width_m: float
    length_m: float = 0.0
    people: float = 0.0
    to: str | None = None
    """The next segment. The last one, which leads outside, has none."""


@dataclass(frozen=True)
class Leg:
    """A segment with its flow worked out."""

    segment: Segment
    people: float
    """All who pass through it."""
    flow_m2_min: float
    delay_s: float
    """Time lost in the queue before it."""
    time_s: float
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class FlowColumn:
    """Table П5.1 for one kind of segment. A door has no speeds."""

    densities: tuple[float, ...]
    intensities_m_min: tuple[float, ...]
    speeds_m_min: tuple[float, ...]

    @property
    def capacity_m_min(self) -> float:
        return max(self.intensities_m_min)

    def intensity_at(self, density: float) -> float:
        """Below the first row it falls to zero with the density, as that row and the next do."""
        return float(np.interp(density, (0, *self.densities), (0, *self.intensities_m_min)))

    def speed_at(self, density: float) -> float:
        return float(np.interp(density, self.densities, self.speeds_m_min))

    def speed_for(self, intensity_m_min: float) -> float:
        """From the rows up to the capacity, where the flow is free."""
        end = self.intensities_m_min.index(self.capacity_m_min) + 1
        return float(np.interp(intensity_m_min, self.intensities_m_min[:end], self.speeds_m_min[:end]))


@cache
def flow_column(kind: SegmentKind) -> FlowColumn:
    rows = read_table("people_flow")

    def column(name: str) -> tuple[float, ...]:
        return tuple(float(row[name]) for row in rows if name in row)

    return FlowColumn(column("density"), column(f"{kind}_intensity_m_min"), column(f"{kind}_speed_m_min"))


def flow_along(
    segments: Sequence[Segment], edition: Edition, person_m2: float = evacuation.PERSON_M2
) -> dict[str, Leg]:
    """Every segment's leg, each after those that lead to it. Everyone sets off at once."""
    by_id = {segment.id: segment for segment in segments}
    feeders = _feeders(segments)
    try:
        order = list(TopologicalSorter(feeders).static_order())
    except CycleError as error:
        circle = " → ".join(error.args[1])
        raise GeoriskError(Message("the route goes round in a circle: {circle}.", circle=circle)) from None
    legs: dict[str, Leg] = {}
    for id_ in order:
        segment, before = by_id[id_], [legs[each] for each in feeders[id_]]
        if fault := _fault(segment, bool(before), edition):
            raise GeoriskError(Message('segment "{id}" {fault}', id=id_, fault=fault))
        trace = Trace(edition)
        trace.given("segment", id_, kind=segment.kind)
        legs[id_] = _later(segment, before, person_m2, trace) if before else _first(segment, person_m2, trace)
    return legs


def way_out(legs: Mapping[str, Leg], start: str) -> list[Leg]:
    way = [legs[start]]
    while (following := way[-1].segment.to) is not None:
        way.append(legs[following])
    return way


def walking_time(legs: Mapping[str, Leg], trace: Trace, starts: Sequence[str] = ()) -> float:
    """The longest time from any of `starts`, or from anywhere, to the outside, s."""
    ways = [way_out(legs, start) for start in starts or legs]
    way = max(ways, key=lambda way: sum(leg.time_s + leg.delay_s for leg in way))
    times_s = tuple(time_s for leg in way for time_s in (leg.delay_s, leg.time_s) if time_s)
    route = " → ".join(leg.segment.id for leg in way)
    return trace.note("walking_s", sum(times_s), "walking_time", times_s=times_s, route=route)


def _feeders(segments: Sequence[Segment]) -> dict[str, list[str]]:
    feeders: dict[str, list[str]] = {}
    for segment in segments:
        if segment.id in feeders:
            raise GeoriskError(Message('two segments have the id "{id}".', id=segment.id))
        feeders[segment.id] = []
    for segment in segments:
        if segment.to is None:
            continue
        if segment.to not in feeders:
            raise GeoriskError(
                Message(
                    'segment "{id}" leads to "{to}", but there is no such segment. {hint}',
                    id=segment.id,
                    to=segment.to,
                    hint=suggestion(segment.to, feeders),
                )
            )
        feeders[segment.to].append(segment.id)
    return feeders


def _fault(segment: Segment, is_fed: bool, edition: Edition) -> Message | None:
    is_door, narrowest_m = segment.kind == "door", edition.rooms.narrowest_route_m
    if segment.width_m <= 0:
        return Message("needs a {key} above 0.", key=Key("width_m", typed=True))
    if segment.width_m < narrowest_m:
        return Message(
            "is {width:g} m wide, and {edition} counts no route under {narrowest:g} m.",
            width=segment.width_m,
            edition=edition.name,
            narrowest=narrowest_m,
        )
    if is_door and segment.length_m != 0:
        return Message(
            "is a door, which has no length. An opening in a wall over 0.7 m thick is a level segment."
        )
    if not is_door and segment.length_m <= 0:
        return Message("needs a {key} above 0.", key=Key("length_m", typed=True))
    if is_door and not is_fed:
        return Message("is a door that nothing leads to. Start with the passage before it.")
    if not is_fed and segment.people <= 0:
        return Message("has no people, and no segment leads to it.")
    if is_fed and segment.people != 0:
        return Message(
            "has people of its own, and other segments lead to it. Start them on a segment that merges here."
        )
    return None


def _first(segment: Segment, person_m2: float, trace: Trace) -> Leg:
    column = flow_column(segment.kind)
    size = {"length_m": segment.length_m, "width_m": segment.width_m}
    density = trace.number(
        "crowd_density", evacuation.crowd_density, people=segment.people, person_m2=person_m2, **size
    )
    if density > 1:
        raise GeoriskError(
            Message(
                'segment "{id}" has {floor:g} m² of floor, and its {people:g} people cover {covered:g} m².',
                id=segment.id,
                floor=segment.length_m * segment.width_m,
                people=segment.people,
                covered=segment.people * person_m2,
            )
        )
    intensity = trace.note(
        "intensity_m_min", column.intensity_at(density), "flow_table", crowd_density=density
    )
    speed = trace.note("speed_m_min", column.speed_at(density), "flow_table", crowd_density=density)
    return _leg(segment, segment.people, intensity, speed, 0.0, trace)


def _later(segment: Segment, before: list[Leg], person_m2: float, trace: Trace) -> Leg:
    column, is_door, width_m = flow_column(segment.kind), segment.kind == "door", segment.width_m
    people, flows = sum(leg.people for leg in before), tuple(leg.flow_m2_min for leg in before)
    inflow = sum(flows)
    if len(flows) > 1:
        trace.note("inflow_m2_min", inflow, "merged_flow", flows_m2_min=flows)
    intensity = trace.number(
        "intensity_m_min", evacuation.flow_intensity, inflow_m2_min=inflow, width_m=width_m
    )
    # Rounding must not turn a flow at exactly the capacity into a queue.
    if intensity <= column.capacity_m_min * (1 + 1e-12):
        speed = None
        if not is_door:
            speed = column.speed_for(intensity)
            trace.note("speed_m_min", speed, "flow_table", intensity_m_min=intensity)
        return _leg(segment, people, intensity, speed, 0.0, trace)

    trace.note("queue", True, "queue_rule", intensity_m_min=intensity, capacity_m_min=column.capacity_m_min)
    packed = {"crowd_density": column.densities[-1]}
    if is_door and width_m < evacuation.WIDE_DOOR_M:
        intensity = trace.number("queue_intensity_m_min", evacuation.narrow_door_intensity, width_m=width_m)
    else:
        intensity = trace.note("queue_intensity_m_min", column.intensities_m_min[-1], "flow_table", **packed)
    queue = {"people": people, "person_m2": person_m2, "intensity_m_min": intensity, "width_m": width_m}
    delay_s = trace.number("queue_delay_s", evacuation.queue_delay, **queue, inflow_m2_min=inflow)
    trace.number("queue_time_s", evacuation.queue_time, **queue)
    speed = None if is_door else trace.note("speed_m_min", column.speeds_m_min[-1], "flow_table", **packed)
    return _leg(segment, people, intensity, speed, delay_s, trace)


def _leg(
    segment: Segment, people: float, intensity: float, speed: float | None, delay_s: float, trace: Trace
) -> Leg:
    time_s = 0.0
    if speed is not None:
        time_s = trace.number(
            "segment_time_s", evacuation.segment_time, length_m=segment.length_m, speed_m_min=speed
        )
    flow = trace.number(
        "flow_m2_min", evacuation.people_flow, intensity_m_min=intensity, width_m=segment.width_m
    )
    return Leg(segment, people, flow, delay_s, time_s, trace.steps)
