"""The whole risk in buildings, and a worker's risk place by place (formulas 9 and 10)."""

from collections.abc import Mapping
from dataclasses import dataclass

from georisk.method.edition import Edition
from georisk.method.steps import Step, Trace
from georisk.risk.individual import Peak
from georisk.risk.rooms import Interior, RoomRisk
from georisk.site.people import Worker


@dataclass(frozen=True)
class RoomTotal:
    building: str
    inside: RoomRisk
    outdoor_risk_per_year: float
    risk_per_year: float
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class BuildingRisk:
    interior: Interior
    outdoor: Peak
    """What reaches its people from outdoors: the blast alone, if it shelters them."""
    unsheltered: Peak
    """The whole outdoor risk on its footprint."""
    rooms: tuple[RoomTotal, ...]


@dataclass(frozen=True)
class Stay:
    """A worker's time in one area or room."""

    place: str
    building: str | None
    presence: float
    potential_risk_per_year: float
    risk_per_year: float
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class WorkerRisk:
    stays: tuple[Stay, ...]
    risk_per_year: float
    steps: tuple[Step, ...]


def building_risk(interior: Interior, blast: Peak, unsheltered: Peak, edition: Edition) -> BuildingRisk:
    building = interior.building
    outdoor = blast if building.sheltered else unsheltered
    rooms = []
    for room in interior.rooms:
        trace, by = Trace(edition), "blast_on_footprint" if building.sheltered else "risk_on_footprint"
        parts = {
            "fire_risk_per_year": room.fire_risk_per_year,
            "outdoor_risk_per_year": trace.given("outdoor_risk_per_year", outdoor.risk_per_year, by=by),
        }
        risk = trace.given("potential_risk_per_year", sum(parts.values()), by="reading", **parts)
        rooms.append(RoomTotal(building.id, room, outdoor.risk_per_year, risk, trace.steps))
    return BuildingRisk(interior, outdoor, unsheltered, tuple(rooms))


def worker_risk(
    worker: Worker, areas: Mapping[str, Peak], rooms: Mapping[str, RoomTotal], edition: Edition
) -> WorkerRisk:
    stays = []
    for place, presence in worker.presence.items():
        trace, room = Trace(edition), rooms.get(place)
        potential = (room or areas[place]).risk_per_year
        inputs = {"presence": presence, "potential_risk_per_year": potential}
        rule = "stay_in_room" if room else "stay_in_area"
        risk = trace.note("stay_risk_per_year", presence * potential, rule, **inputs)
        stays.append(Stay(place, room.building if room else None, presence, potential, risk, trace.steps))
    trace, risks = Trace(edition), tuple(stay.risk_per_year for stay in stays)
    total = trace.note("individual_risk_per_year", sum(risks), "worker_risk", risks_per_year=risks)
    return WorkerRisk(tuple(stays), total, trace.steps)
