"""One scenario at one point, worked in full."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from georisk.messages import N
from georisk.method.notation import worked
from georisk.method.outcomes import FLASH_FIRE
from georisk.method.steps import Step
from georisk.risk.contributions import Contribution, contributions
from georisk.risk.stretches import stretches
from georisk.scenarios.scenario import Scenario
from georisk.writers.labels import scenario_name
from georisk.writers.report.document import Calculation, Document, Row
from georisk.writers.report.study import ReportStudy

_CASES_IN_FULL = 2
_LEAST_SHARE = 0.01
_SHARES_OF_THE_REACH = (0.5, 0.25, 0.1, 0.8)


@dataclass(frozen=True)
class _Example:
    found: Contribution
    x: float
    y: float
    where: str


def worked_example(doc: Document, study: ReportStudy, outcome: str, scenarios: Sequence[Scenario]) -> None:
    if example := _example(study, outcome, scenarios):
        _calculation(doc, example.found, example.where)
        _along_the_pipe(doc, example)


def _along_the_pipe(doc: Document, example: _Example) -> None:
    """The mean over a pipe is an integral, which a reviewer can only check as a sum."""
    say, found = doc.say, stretches(example.found.scenario.effect, example.x, example.y)
    if not found:
        return
    mean = sum(each.share * each.lethality for each in found)
    doc.text(
        say("As a check, the next table puts the accident in the middle of each stretch that is in reach."),
        say(
            "The sum of share × probability is {sum}, where the exact mean is {exact}.",
            sum=say.number(mean, 3),
            exact=say.number(example.found.lethality, 3),
        ),
    )
    rows = (
        [doc.number(value) for value in (each.along_m, each.distance_m, each.share, each.lethality)]
        for each in found
    )
    headings = (
        say("Along the pipe, m"),
        say("Distance, m"),
        say("Share of the pipe"),
        say("Conditional probability of death"),
    )
    doc.table(say("Places along the pipe"), headings, rows)


def _example(study: ReportStudy, outcome: str, scenarios: Sequence[Scenario]) -> _Example | None:
    """The largest contribution to a verdict that takes all the formulas; else the commonest scenario."""
    say = study.site.language

    def is_telling(found: Contribution) -> bool:
        names = {step.name for step in found.steps if np.any(step.value)}
        return "distance_m" in names if outcome == FLASH_FIRE else any("probit" in name for name in names)

    spots = {
        N('The point is the worst of the residential zone "{id}", at {place}.'): study.worst_home,
        N('The point is the worst of the work area "{id}", at {place}.'): study.worst_area,
    }
    for words, spot in spots.items():
        for each in spot.contributions if spot else ():
            matters = spot and each.risk_per_year >= _LEAST_SHARE * spot.peak.risk_per_year
            if spot and matters and each.scenario.effect.outcome == outcome and is_telling(each):
                x, y = spot.peak.x, spot.peak.y
                return _Example(each, x, y, say(words, id=spot.id, place=study.place(x, y)))
    scenario = max(scenarios, key=lambda each: (bool(each.tree), each.frequency_per_year))
    tried = [
        _Example(each, x, y, say("The point is one that it reaches, at {place}.", place=study.place(x, y)))
        for x, y in _points_in_reach(scenario)
        for each in contributions([scenario], x, y, "anyone")
    ]
    return max(tried, key=lambda each: (is_telling(each.found), each.found.lethality), default=None)


def _points_in_reach(scenario: Scenario) -> Iterator[tuple[float, float]]:
    harm = scenario.effect.harms[0][1]
    bearing = math.radians(90 if harm.towards_deg is None else harm.towards_deg)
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
