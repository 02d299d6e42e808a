"""Each verdict's risk by scenario, so that two sites can be set side by side."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from georisk.field.field import Field
from georisk.method.edition import People
from georisk.risk.findings import Findings
from georisk.risk.individual import Peak
from georisk.scenarios.scenario import Effect, Scenario

Parts = dict[tuple[str, str], float]
"""Risk a year by ("scenario", its id), or by ("room", its id) for the fires in a room itself."""


def home_parts(findings: Findings) -> dict[str, Parts]:
    """By zone, at its own worst point."""
    zones = findings.site.residential
    found = _at(findings.scenarios, [findings.homes[zone.id] for zone in zones], "anyone")
    return {
        zone.id: {key: risk * findings.presence(zone) for key, risk in parts.items()}
        for zone, parts in zip(zones, found, strict=True)
    }


def worker_parts(findings: Findings) -> dict[str, Parts]:
    site = findings.site
    by_place: dict[str, Parts] = {}
    for people in site.edition.for_people:
        ids = [area.id for area in site.areas if area.people(site.edition) == people]
        found = _at(findings.scenarios, [findings.areas[each] for each in ids], people)
        by_place.update(zip(ids, found, strict=True))
    for building in findings.buildings.values():
        scenarios = findings.blasts if building.interior.building.sheltered else findings.scenarios
        (outdoors,) = _at(scenarios, [building.outdoor], "anyone")
        for room in (each.inside for each in building.rooms):
            by_place[room.room.id] = outdoors | {("room", room.room.id): room.fire_risk_per_year}

    by_worker: dict[str, Parts] = {worker.id: defaultdict(float) for worker in site.workers}
    for worker in site.workers:
        for place, share in worker.presence.items():
            for key, risk in by_place[place].items():
                by_worker[worker.id][key] += share * risk
    return by_worker


def social_parts(findings: Findings) -> Parts:
    """A chain of fires belongs to the scenario that starts it."""
    parts: Parts = defaultdict(float)
    if findings.social:
        for scenario, risk in zip(findings.scenarios, findings.social.risk_by_scenario, strict=True):
            parts["scenario", scenario.id] += risk
    return parts


def _at(scenarios: Sequence[Scenario], peaks: Sequence[Peak], people: People) -> list[Parts]:
    found: list[Parts] = [{} for _ in peaks]
    x, y = np.array([(peak.x, peak.y) for peak in peaks]).reshape(-1, 2).T
    by_effect: dict[Effect, list[Scenario]] = defaultdict(list)
    for scenario in (each for each in scenarios if peaks and each.frequency_per_year):
        by_effect[scenario.effect].append(scenario)
    for effect, alike in by_effect.items():
        harms = (
            (share, harm if people == "anyone" else harm.for_people(people)) for share, harm in effect.harms
        )
        for parts, lethality in zip(found, Field(harms).at(x, y).tolist(), strict=True):
            for scenario in alike if lethality else ():
                key = "scenario", scenario.id
                parts[key] = parts.get(key, 0.0) + scenario.frequency_per_year * lethality
    return found
