"""The report's hazard fields: for each kind of hazard its curves, its zones and one calculation in full."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from georisk.consequences.footprint import FLAME, FLAMMABLE
from georisk.consequences.harm import UPRIGHT, FootprintHarm
from georisk.consequences.profile import Profile
from georisk.language import Language
from georisk.method.outcomes import FLASH_FIRE, JET_FIRE
from georisk.scenarios.scenario import Scenario
from georisk.scenarios.zones import Zone, zones
from georisk.writers.figures.curves import Curve, distance_figure
from georisk.writers.labels import key_unit, scenario_name, zone_origin
from georisk.writers.report.document import Document, Row
from georisk.writers.report.example import worked_example
from georisk.writers.report.study import ReportStudy

_MOST_CURVES = 6


def hazard_fields(doc: Document, study: ReportStudy) -> None:
    say, findings = doc.say, study.findings
    doc.heading(say("Hazard fields"))
    doc.text(
        say(
            "Each kind of hazard has its curves against distance, its zones, and one scenario worked in full."
        ),
        say(
            "The steps are those that the program took. Each has its formula's number, the formula, the "
            "numbers put in, and the result."
        ),
        say(
            "The numbers are printed to five digits, and computed with all of them. Φ is the standard "
            "normal distribution, and an arctangent is in radians."
        ),
    )
    by_outcome: dict[str, list[Scenario]] = {}
    for each in (each for each in findings.scenarios if each.effect.harms and each.frequency_per_year):
        by_outcome.setdefault(each.effect.outcome, []).append(each)
    for outcome, scenarios in by_outcome.items():
        name = say.term(outcome)
        doc.heading(name.capitalize(), 2)
        from_centre = scenarios[0].effect.is_from_centre and outcome != JET_FIRE
        label = (
            say("Distance from the centre, m")
            if from_centre
            else say("Distance from the edge or the source, m")
        )
        if any(zone_origin(each, say) for each in scenarios):
            label = say("Distance from where the zone starts, m")
        if with_curves := [each for each in scenarios if each.effect.harms[0][1].profiles]:
            figure = distance_figure(_curves(with_curves, say), label, say)
            doc.figure(say("Hazard against distance: {outcome}", outcome=name), figure)
        _zone_table(doc, list(zones(scenarios, study.site.edition)), name)
        worked_example(doc, study, outcome, scenarios)


def _curves(scenarios: Sequence[Scenario], say: Language) -> list[Curve]:
    """Distinct ones, spread from the largest to the smallest; and for the largest, its other forms."""
    distinct: dict[float, Scenario] = {}
    for each in sorted(scenarios, key=lambda each: -each.frequency_per_year):
        distinct.setdefault(round(each.effect.harms[0][1].profiles[0].reach_m, 1), each)
    ranked = [distinct[reach_m] for reach_m in sorted(distinct, reverse=True)]
    first, *others = _forms(ranked[0], say)
    extra = sorted(others, key=lambda curve: -curve.profile.reach_m)[:1]
    picks = np.unique(np.linspace(0, len(ranked) - 1, _MOST_CURVES - len(extra)).round().astype(int))
    return [first, *extra, *(_forms(ranked[index], say)[0] for index in picks[1:])]


def _forms(scenario: Scenario, say: Language) -> list[Curve]:
    harms = scenario.effect.harms
    forms: dict[Profile, list[str]] = {}
    for _, harm in harms[0], harms[-1]:
        if isinstance(harm, FootprintHarm):
            for profile, words in (
                each for footprint in harm.footprints for each in footprint.curves.items()
            ):
                forms.setdefault(profile, [*map(say.message, words)])
            continue
        if harm.profile:
            forms.setdefault(harm.profile, [say.message(UPRIGHT)] * (scenario.effect.outcome == JET_FIRE))
        for sector in harm.sectors:
            forms.setdefault(sector.profile, [say.message(sector.name)])
    name = scenario_name(scenario, say)
    return [Curve(f"{name} ({', '.join(words)})" if words else name, each) for each, words in forms.items()]


def _zone_table(doc: Document, found: list[Zone], outcome: str) -> None:
    say = doc.say
    meanings = {(zone.quantity, zone.threshold): zone.meaning for zone in found if zone.distance_m}
    if not meanings:
        return
    edges = sorted(meanings, key=lambda edge: (edge[1] is not None, edge[0], -(edge[1] or 0)))
    titles = {FLAMMABLE: say("Flammable zone"), FLASH_FIRE: say("Flash fire"), FLAME: say("Flame")}
    headings = [
        titles[key] if value is None else f"{say.number(value)} {key_unit(key, say)}" for key, value in edges
    ]
    has_origins = any(zone_origin(zone.scenarios[0], say) for zone in found)
    rows: list[Row] = []
    for _, group in groupby(found, key=lambda zone: id(zone.scenarios[0])):
        own = {(zone.quantity, zone.threshold): zone for zone in group}
        first, *alike = next(iter(own.values())).scenarios
        name = scenario_name(first, say)
        rows.append(
            (
                say("{name} and {count} more", name=name, count=len(alike)) if alike else name,
                *(doc.number(round(own[edge].distance_m, 1)) if edge in own else "" for edge in edges),
                *[zone_origin(first, say)] * has_origins,
            )
        )
    caption = say("Reach of the zones in metres: {outcome}", outcome=outcome)
    columns = say("Scenario"), *headings, *[say("Measured from")] * has_origins
    doc.table(caption, columns, rows, most=20, by=len(edges))
    doc.bullets(
        f"{heading}: {say.message(meanings[edge])}." for heading, edge in zip(headings, edges, strict=True)
    )
