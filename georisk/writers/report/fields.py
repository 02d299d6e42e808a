"""The report's hazard fields: for each kind of hazard its curves, its zones and one calculation in full."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import numpy as np
import shapely

from georisk.language import Language
from georisk.method.notation import worked
from georisk.method.steps import Step
from georisk.risk.contributions import Contribution, contributions
from georisk.scenarios.profile import Profile
from georisk.scenarios.row import RowHarm
from georisk.scenarios.scenario import Scenario
from georisk.scenarios.zones import Zone, zones
from georisk.writers.figures.curves import Curve, distance_figure
from georisk.writers.labels import key_unit, scenario_name
from georisk.writers.report.document import Calculation, Document, Row
from georisk.writers.report.study import Study

_MOST_CURVES = 6
_CASES_IN_FULL = 2
_LEAST_SHARE = 0.01
_SHARES_OF_THE_REACH = (0.5, 0.25, 0.1, 0.8)


def hazard_fields(doc: Document, study: Study) -> None:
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
        from_centre = scenarios[0].effect.is_from_centre and outcome != "jet_fire"
        label = (
            say("Distance from the centre, m")
            if from_centre
            else say("Distance from the edge or the source, m")
        )
        figure = distance_figure(_curves(scenarios, say), label, say)
        doc.figure(say("Hazard against distance: {outcome}", outcome=name), figure)
        _zone_table(doc, list(zones(scenarios, study.site.edition)), name)
        if example := _example(study, outcome, scenarios):
            _calculation(doc, *example)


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
        row = [say("one flame of the row")] if isinstance(harm, RowHarm) else []
        if harm.profile:
            forms.setdefault(
                harm.profile, row + [say("upright flame")] * (scenario.effect.outcome == "jet_fire")
            )
        for sector in harm.sectors:
            forms.setdefault(sector.profile, [*row, say.message(sector.name)])
    name = scenario_name(scenario, say)
    return [Curve(f"{name} ({', '.join(words)})" if words else name, each) for each, words in forms.items()]


def _zone_table(doc: Document, found: list[Zone], outcome: str) -> None:
    say = doc.say
    meanings = {(zone.quantity, zone.threshold): zone.meaning for zone in found if zone.distance_m}
    if not meanings:
        return
    edges = sorted(meanings, key=lambda edge: (edge[1] is not None, edge[0], -(edge[1] or 0)))
    titles = {"flammable": say("Flammable zone"), "flash_fire": say("Flash fire"), "flame": say("Flame")}
    headings = [
        titles[key] if value is None else f"{say.number(value)} {key_unit(key, say)}" for key, value in edges
    ]
    rows: list[Row] = []
    for _, group in groupby(found, key=lambda zone: id(zone.scenarios[0])):
        own = {(zone.quantity, zone.threshold): zone for zone in group}
        first, *alike = next(iter(own.values())).scenarios
        name = scenario_name(first, say)
        rows.append(
            (
                say("{name} and {count} more", name=name, count=len(alike)) if alike else name,
                *(doc.number(round(own[edge].distance_m, 1)) if edge in own else "" for edge in edges),
            )
        )
    caption = say("Reach of the zones in metres: {outcome}", outcome=outcome)
    doc.table(caption, (say("Scenario"), *headings), rows, most=20, by=len(edges))
    doc.bullets(
        f"{heading}: {say.message(meanings[edge])}." for heading, edge in zip(headings, edges, strict=True)
    )


def _example(study: Study, outcome: str, scenarios: Sequence[Scenario]) -> tuple[Contribution, str] | None:
    """The largest contribution to a verdict that takes all the formulas; else the commonest scenario."""
    say = study.site.language

    def is_telling(found: Contribution) -> bool:
        names = {step.name for step in found.steps if np.any(step.value)}
        return "distance_m" in names if outcome == "flash_fire" else any("probit" in name for name in names)

    spots = {
        say('The point is the worst of the residential zone "{id}", at {place}.'): study.worst_home,
        say('The point is the worst of the work area "{id}", at {place}.'): study.worst_area,
    }
    for words, spot in spots.items():
        for each in spot.contributions if spot else ():
            matters = spot and each.risk_per_year >= _LEAST_SHARE * spot.peak.risk_per_year
            if spot and matters and each.scenario.effect.outcome == outcome and is_telling(each):
                return each, words.format(id=spot.id, place=study.place(spot.peak.x, spot.peak.y))
    scenario = max(scenarios, key=lambda each: (bool(each.tree), each.frequency_per_year))
    tried = [
        (each, say("The point is one that it reaches, at {place}.", place=study.place(x, y)))
        for x, y in _points_in_reach(scenario)
        for each in contributions([scenario], x, y, "anyone")
    ]
    return max(tried, key=lambda each: (is_telling(each[0]), each[0].lethality), default=None)


def _points_in_reach(scenario: Scenario) -> Iterator[tuple[float, float]]:
    harm = scenario.effect.harms[0][1]
    towards_deg = None if harm.profile else harm.sectors[0].towards_deg
    bearing = math.radians(90 if towards_deg is None else towards_deg)
    way = np.array([math.sin(bearing), math.cos(bearing)])
    corners = shapely.get_coordinates(harm.route or harm.shape.core)
    edge = corners[np.argmax(corners @ way)] + harm.shape.margin_m * way
    for share in _SHARES_OF_THE_REACH:
        x, y = (edge + share * harm.reach_m * way).round(1).tolist()
        yield x, y


def _calculation(doc: Document, found: Contribution, where: str) -> None:
    say = doc.say
    doc.heading(say("Worked calculation: {outcome}", outcome=say.term(found.scenario.effect.outcome)), 3)
    doc.text(say("The scenario is {name}.", name=scenario_name(found.scenario, say)), where)
    steps = list(found.all_steps)
    starts = [index for index, step in enumerate(steps) if step.name == "case"]
    end = next((index for index, step in enumerate(steps) if step.formula == "mean"), len(steps))
    cases = [steps[first:last] for first, last in pairwise([*starts, end])]
    if len(cases) <= _CASES_IN_FULL + 1:
        doc.blocks.append(Calculation(list(worked(steps, say))))
        return
    in_full = sorted(cases, key=lambda case: -case[0].inputs["chance"] * case[-1].value)[:_CASES_IN_FULL]
    lines = list(
        worked([*steps[: starts[0]], *(step for case in in_full for step in case), *steps[end:]], say)
    )
    after = len(steps) - end
    doc.blocks.append(Calculation(lines[:-after]))
    doc.text(say("The other cases take the same steps."))
    headings = say("Case"), say("Chance"), say("Heat flux, kW/m²"), say("Conditional probability of death")
    doc.table(say("All the cases of this scenario"), headings, (_case_row(doc, case) for case in cases))
    doc.blocks.append(Calculation(lines[-after:]))


def _case_row(doc: Document, case: list[Step]) -> Row:
    flux_kw_m2 = next((float(step.value) for step in case if step.name == "heat_flux_kw_m2"), None)
    values = case[0].inputs["chance"], flux_kw_m2, float(case[-1].value)
    return doc.say.message(case[0].value), *(doc.number(each, 5) for each in values)
