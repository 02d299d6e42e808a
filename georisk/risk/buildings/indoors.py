"""The whole risk in buildings, and a worker's risk place by place (formulas 9 and 10)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from georisk.errors import Problem
from georisk.messages import Key, Message, quoted, some_of
from georisk.method.edition import Edition
from georisk.method.outcomes import POOL_FIRE
from georisk.method.steps import Step, Trace
from georisk.risk.buildings.rooms import Interior, RoomRisk
from georisk.risk.individual import Peak
from georisk.scenarios.scenario import Scenario
from georisk.site.model import Site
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


def shelter_warnings(site: Site, scenarios: Sequence[Scenario]) -> Iterator[Problem]:
    """Walls are no shelter from what burns within them."""
    sheltered = [building for building in site.buildings if building.sheltered]
    if not sheltered:
        return
    fires = (each for each in scenarios if each.frequency_per_year and each.effect.outcome == POOL_FIRE)
    pools = {(each.source, harm.shape, harm.route) for each in fires for _, harm in each.effect.harms}
    places = [(item.id, item.footprint, 0.0) for item in site.sources]
    places += ((source, route or shape.core, shape.margin_m) for source, shape, route in pools)
    ids, cores, margins_m = zip(*places, strict=True) if places else ((), (), ())
    for building in sheltered:
        touching = shapely.distance(building.geometry, np.array(cores, object)) <= np.array(margins_m)
        if names := sorted({quoted(ids[index]) for index in np.flatnonzero(touching)}):
            yield building.origin.says(
                Message(
                    "its footprint meets {names}, or a pool fire from there, but only blast is counted "
                    "indoors. Enter such a fire in its room, or set {key} = false.",
                    names=some_of(names),
                    key=Key("sheltered", typed=True),
                )
            )


def shelter_readings(site: Site) -> Iterator[str]:
    if any(building.sheltered for building in site.buildings):
        yield "blast_alone"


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
