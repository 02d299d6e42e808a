"""Everything that is found about a site. Each part is worked out when it is first asked for."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from georisk.consequences.shape import Array
from georisk.errors import Problem
from georisk.field.field import Field
from georisk.messages import Heading, Key, Message, joined
from georisk.method.criteria import limit_under
from georisk.method.vulnerability import People
from georisk.parallel import Mapper, on_threads
from georisk.progress import Progress
from georisk.risk.buildings.indoors import (
    BuildingRisk,
    RoomTotal,
    building_risk,
    shelter_warnings,
    worker_risk,
)
from georisk.risk.buildings.rooms import interiors
from georisk.risk.causes import Causes, causes_at, ranked, social_by_zone, social_causes
from georisk.risk.individual import Peak, peaks
from georisk.risk.potential import field_of
from georisk.risk.social.social import Social, social_risk
from georisk.risk.unconfirmed import reliances
from georisk.risk.verdicts import SocialVerdict, Verdict, Verdicts, WorkerVerdict, ZoneVerdict
from georisk.scenarios.build import build_scenarios
from georisk.scenarios.object_zones import ObjectFire, object_fire
from georisk.site.model import Site
from georisk.site.people import Residential, Worker


class Findings:
    def __init__(self, site: Site, progress: Progress, mapper: Mapper = on_threads) -> None:
        self.site = site
        self.progress = progress
        self.mapper = mapper
        self.accidents = build_scenarios(site, progress)
        self.scenarios = self.accidents.scenarios
        self.interiors, room_warnings = interiors(site)
        self.limits = {
            name: limit_under(law, getattr(site.limits, name)) for name, law in site.edition.limits.items()
        }
        self.unconfirmed = reliances(site, self.scenarios)
        self._fields: dict[People, Field] = {}
        self.warnings = (
            *site.warnings,
            *self.accidents.warnings,
            *room_warnings,
            *shelter_warnings(site, self.scenarios),
            *self._scope_warnings(),
            *self._limit_warnings(),
            *self._unconfirmed_warnings(),
        )

    @property
    def field(self) -> Field:
        return self.field_for("anyone")

    def field_for(self, people: People) -> Field:
        if people not in self._fields:
            self._fields[people] = field_of(self.scenarios, people)
        return self._fields[people]

    @cached_property
    def homes(self) -> dict[str, Peak]:
        return peaks(self.field, self.site.residential, self.progress)

    @cached_property
    def areas(self) -> dict[str, Peak]:
        found: dict[str, Peak] = {}
        for people in self.site.edition.people_outdoors:
            if alike := [area for area in self.site.areas if area.people(self.site.edition) == people]:
                found |= peaks(self.field_for(people), alike, self.progress)
        return {area.id: found[area.id] for area in self.site.areas}

    @cached_property
    def buildings(self) -> dict[str, BuildingRisk]:
        if not self.site.buildings:
            return {}
        by_blast = peaks(self.field_for("indoors"), self.site.buildings, self.progress)
        whole = peaks(self.field, self.site.buildings, self.progress)
        return {
            id_: building_risk(interior, by_blast[id_], whole[id_], self.site.edition)
            for id_, interior in zip(whole, self.interiors, strict=True)
        }

    @cached_property
    def rooms(self) -> dict[str, RoomTotal]:
        return {room.inside.room.id: room for each in self.buildings.values() for room in each.rooms}

    @cached_property
    def burning_objects(self) -> tuple[ObjectFire, ...]:
        return tuple(object_fire(item, self.site.edition) for item in self.site.burning_objects)

    @cached_property
    def social(self) -> Social | None:
        """None where no residential zone is given, so that nothing is assessed."""
        if not self.site.residential:
            return None
        return social_risk(self.site, self.accidents, self.progress, self.mapper)

    @cached_property
    def social_by_zone(self) -> Array:
        assert self.social is not None
        return social_by_zone(self.social, self.accidents, self.site.residential)

    @cached_property
    def individual_verdicts(self) -> Verdicts:
        """Without the social risk, which takes longest."""
        site, limits = self.site, self.limits
        residents = tuple(
            ZoneVerdict(zone.id, peak.risk_per_year * presence, limits["residents"], zone, peak, presence)
            for zone, peak in zip(site.residential, self.homes.values(), strict=True)
            for presence in [self.presence(zone)]
        )
        workers = tuple(
            WorkerVerdict(worker.id, found.risk_per_year, limits["workers"], worker, found.stays)
            for worker in site.workers
            for found in [worker_risk(worker, self.areas, self.rooms, site.edition)]
        )
        return Verdicts(limits, workers, residents, None)

    @property
    def workers(self) -> dict[str, float]:
        return {each.id: each.risk_per_year for each in self.individual_verdicts.workers}

    @cached_property
    def verdicts(self) -> Verdicts:
        individual = self.individual_verdicts
        if self.social is None:
            return individual
        social = SocialVerdict("", self.social.risk_per_year, self.limits["social"], self.social)
        return replace(individual, social=social)

    @cached_property
    def failure_causes(self) -> dict[Verdict, Causes]:
        """Only for the verdicts that fail, since each source needs a field of its own."""
        verdicts = self.verdicts
        homes = [each for each in verdicts.residents if each.fails]
        found: dict[Verdict, Causes] = dict(
            zip(homes, self.home_causes([each.zone for each in homes]), strict=True)
        )
        found |= {each: self.worker_causes(each.worker) for each in verdicts.workers if each.fails}
        if verdicts.social and verdicts.social.fails:
            found[verdicts.social] = social_causes(verdicts.social.found, self.scenarios)
        return found

    def home_causes(self, zones: Sequence[Residential]) -> list[Causes]:
        found = causes_at(self.scenarios, [self.homes[zone.id] for zone in zones], "anyone")
        return [
            {source: risk * self.presence(zone) for source, risk in causes.items()}
            for zone, causes in zip(zones, found, strict=True)
        ]

    @cached_property
    def area_causes(self) -> dict[str, Causes]:
        found: dict[str, Causes] = {}
        for people in self.site.edition.people_outdoors:
            ids = [area.id for area in self.site.areas if area.people(self.site.edition) == people]
            found |= zip(
                ids, causes_at(self.scenarios, [self.areas[each] for each in ids], people), strict=True
            )
        return found

    @cached_property
    def room_causes(self) -> dict[str, Causes]:
        """A building's own fires go under its id."""
        found: dict[str, Causes] = {}
        for sheltered in True, False:
            alike = [
                each for each in self.buildings.values() if each.interior.building.sheltered == sheltered
            ]
            peaks_there = [each.outdoor for each in alike]
            outdoors = causes_at(self.scenarios, peaks_there, "indoors" if sheltered else "anyone")
            for building, causes in zip(alike, outdoors, strict=True):
                for room in building.rooms:
                    found[room.inside.room.id] = ranked(
                        {room.building: room.inside.fire_risk_per_year, **causes}
                    )
        return found

    def worker_causes(self, worker: Worker) -> Causes:
        risks: Causes = defaultdict(float)
        for place, share in worker.presence.items():
            causes = self.room_causes if place in self.rooms else self.area_causes
            for source, risk in causes[place].items():
                risks[source] += share * risk
        return ranked(risks)

    @property
    def all_warnings(self) -> tuple[Problem, ...]:
        """With those that only the social risk can give."""
        if self.social is None or self.social.is_settled:
            return self.warnings
        text = Message(
            "The social risk is uncertain: it changed by {percent:.0f}% when the chains of fires were last "
            "sampled more finely.",
            percent=100 * self.social.sampling_change,
        )
        return (*self.warnings, Problem("", "", text))

    def presence(self, zone: Residential) -> float:
        return (self.site.edition.has_presence and zone.presence) or 1.0

    def presence_readings(self) -> Iterator[str]:
        if any(self.presence(zone) < 1 for zone in self.site.residential):
            yield "presence"

    def _scope_warnings(self) -> Iterator[Problem]:
        for item in self.site.burning_objects:
            yield item.origin.says(Message("it gives zones only, and adds nothing to any risk or verdict."))
        if not self.scenarios and (self.site.residential or self.site.areas):
            text = Message(
                "No accident outdoors has a frequency, so the risk in areas and residential zones is 0."
            )
            yield Problem("", "", text)

    def _unconfirmed_warnings(self) -> Iterator[Problem]:
        if self.unconfirmed:
            text = Message(
                "the result rests on unconfirmed values: {values}. Each can be set there.",
                values=joined((each.text for each in self.unconfirmed), "; "),
            )
            yield Problem("", Heading("[settings]"), text)

    def _limit_warnings(self) -> Iterator[Problem]:
        for name, limit in self.limits.items():
            if not limit.is_lawful:
                text = Message(
                    "{key} is {limit:g}, above the most that the law allows, {lawful:g}.",
                    key=Key(name),
                    limit=limit.per_year,
                    lawful=self.site.edition.limits[name].relaxed_per_year,
                )
                yield Problem("", Heading("[limits]"), text)
