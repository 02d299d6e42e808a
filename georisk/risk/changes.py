"""How each verdict changes from one site to another, and which scenarios account for it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from georisk.field.field import Field
from georisk.method.vulnerability import People
from georisk.risk.findings import Findings
from georisk.risk.individual import Peak
from georisk.risk.verdicts import Verdict
from georisk.scenarios.scenario import Effect, Scenario

PartKey = tuple[str, str]
"""("scenario", its id), or ("room", its id) for the fires in a room itself."""
Parts = dict[PartKey, float]
"""Risk a year."""

_PARTS_LISTED = 8
_SOURCES_NAMED = 3
# Sums that differ by less than this share differ by rounding alone.
SAME = 1e-9
# Each site's tables are true to 0.1 %, so a scenario's smaller change may be theirs alone.
_TABLED = 0.002


@dataclass(frozen=True)
class PartChange:
    key: PartKey
    source: str
    a_per_year: float
    b_per_year: float

    @property
    def per_year(self) -> float:
        return self.b_per_year - self.a_per_year


@dataclass(frozen=True)
class VerdictChange:
    """A verdict that only one site has is no change in risk, and so has no causes."""

    id: str
    sides: tuple[Verdict | None, Verdict | None] = (None, None)
    per_year: float | None = None
    parts: tuple[PartChange, ...] = ()
    """Those that change most, from the largest down. So too the sources."""
    sources: tuple[tuple[str, float], ...] = ()

    @property
    def rest_per_year(self) -> float | None:
        return None if self.per_year is None else self.per_year - sum(each.per_year for each in self.parts)


def verdict_changes(a: Findings, b: Findings) -> dict[str, list[VerdictChange]]:
    """By limit, for each verdict that either site has."""
    sources: dict[PartKey, str] = {}
    for findings in a, b:
        sources |= {("scenario", each.id): each.source for each in findings.scenarios}
        sources |= {("room", id_): room.building for id_, room in findings.rooms.items()}
    found = {}
    for name, parts_of in ("workers", _worker_parts), ("residents", _home_parts), ("social", _social_parts):
        of_a, of_b = ({each.id: each for each in side.verdicts.by_limit[name]} for side in (a, b))
        parts_a, parts_b = parts_of(a), parts_of(b)
        found[name] = [
            _change(of_a[id_], of_b[id_], parts_a[id_], parts_b[id_], sources)
            if id_ in of_a and id_ in of_b
            else VerdictChange(id_, (of_a.get(id_), of_b.get(id_)))
            for id_ in of_a | of_b
        ]
    return found


def _change(a: Verdict, b: Verdict, of_a: Parts, of_b: Parts, sources: dict[PartKey, str]) -> VerdictChange:
    risks = {key: (of_a.get(key, 0.0), of_b.get(key, 0.0)) for key in of_a | of_b}
    changes = {
        key: new - old for key, (old, new) in risks.items() if abs(new - old) > _TABLED * max(old, new)
    }
    listed = sorted(changes, key=lambda key: -abs(changes[key]))[:_PARTS_LISTED]
    by_source: dict[str, float] = defaultdict(float)
    for key, each in changes.items():
        by_source[sources[key]] += each
    per_year = b.risk_per_year - a.risk_per_year
    return VerdictChange(
        a.id,
        (a, b),
        per_year if abs(per_year) > SAME * max(a.risk_per_year, b.risk_per_year) else 0.0,
        tuple(PartChange(key, sources[key], *risks[key]) for key in listed),
        tuple(sorted(by_source.items(), key=lambda pair: -abs(pair[1]))[:_SOURCES_NAMED]),
    )


def _home_parts(findings: Findings) -> dict[str, Parts]:
    """By zone, at its own worst point."""
    zones = findings.site.residential
    found = _at(findings.scenarios, [findings.homes[zone.id] for zone in zones], "anyone")
    return {
        zone.id: {key: risk * findings.presence(zone) for key, risk in parts.items()}
        for zone, parts in zip(zones, found, strict=True)
    }


def _worker_parts(findings: Findings) -> dict[str, Parts]:
    site = findings.site
    by_place: dict[str, Parts] = {}
    for people in site.edition.people_outdoors:
        ids = [area.id for area in site.areas if area.people(site.edition) == people]
        found = _at(findings.scenarios, [findings.areas[each] for each in ids], people)
        by_place.update(zip(ids, found, strict=True))
    for building in findings.buildings.values():
        people = "indoors" if building.interior.building.sheltered else "anyone"
        (outdoors,) = _at(findings.scenarios, [building.outdoor], people)
        for room in (each.inside for each in building.rooms):
            by_place[room.room.id] = outdoors | {("room", room.room.id): room.fire_risk_per_year}

    by_worker: dict[str, Parts] = {worker.id: defaultdict(float) for worker in site.workers}
    for worker in site.workers:
        for place, share in worker.presence.items():
            for key, risk in by_place[place].items():
                by_worker[worker.id][key] += share * risk
    return by_worker


def _social_parts(findings: Findings) -> dict[str, Parts]:
    """A chain of fires belongs to the scenario that starts it."""
    parts: Parts = defaultdict(float)
    if findings.social:
        for scenario, risk in zip(findings.scenarios, findings.social.risk_by_scenario, strict=True):
            parts["scenario", scenario.id] += risk
    return {"": parts}


def _at(scenarios: Sequence[Scenario], peaks: Sequence[Peak], people: People) -> list[Parts]:
    found: list[Parts] = [{} for _ in peaks]
    x, y = np.array([(peak.x, peak.y) for peak in peaks]).reshape(-1, 2).T
    by_effect: dict[Effect, list[Scenario]] = defaultdict(list)
    for scenario in (each for each in scenarios if peaks and each.frequency_per_year):
        by_effect[scenario.effect].append(scenario)
    for effect, alike in by_effect.items():
        for parts, lethality in zip(found, Field(effect.harms_for(people)).at(x, y).tolist(), strict=True):
            for scenario in alike if lethality else ():
                key = "scenario", scenario.id
                parts[key] = parts.get(key, 0.0) + scenario.frequency_per_year * lethality
    return found
