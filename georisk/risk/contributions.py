"""The scenarios that make up the risk at a point, by the formulas themselves and not by tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import assert_never

import numpy as np
import shapely

from georisk.consequences.harm import UPRIGHT, FootprintHarm, Harm, RadialHarm
from georisk.consequences.shape import Array, Shape
from georisk.messages import Message
from georisk.method.edition import Edition
from georisk.method.steps import Step, Trace
from georisk.method.vulnerability import People
from georisk.scenarios.scenario import Effect, Harms, Scenario


@dataclass(frozen=True)
class Contribution:
    scenario: Scenario
    lethality: float
    steps: tuple[Step, ...]
    """From the distance to the lethality. Along a pipe, they are for its nearest leak, and then the mean."""
    main_steps: tuple[Step, ...]
    """Those of the wind, or the form of jet, that adds most."""

    @property
    def risk_per_year(self) -> float:
        return self.scenario.frequency_per_year * self.lethality

    @property
    def all_steps(self) -> tuple[Step, ...]:
        """From the frequency to the risk."""
        factors = {"frequency_per_year": self.scenario.frequency_per_year, "lethality": self.lethality}
        risk = Step("risk_per_year", self.risk_per_year, "scenario_risk", "", factors)
        return (*self.scenario.steps, *self.steps, risk)


@dataclass(frozen=True)
class _Case:
    name: Message
    chance: float
    own_steps: tuple[Step, ...]
    """What holds at every point."""
    steps: tuple[Step, ...]

    @property
    def lethality(self) -> float:
        return float(self.steps[-1].value)


def contributions(scenarios: Sequence[Scenario], x: float, y: float, people: People) -> list[Contribution]:
    """Largest first, and none that is zero."""

    @cache
    def at_the_point(effect: Effect) -> tuple[float, tuple[Step, ...], tuple[Step, ...]]:
        harms = effect.harms_for(people)
        places = {harm.shape.core for _, harm in harms}
        if len(places) > 1 or any(harm.route for _, harm in harms):
            lethality = _mean_over_places(harms, x, y)
            return lethality, _from_many_places(harms, x, y, lethality, effect) if lethality else (), ()
        cases = [case for share, harm in harms for case in _cases(share, harm, x, y) if case.lethality]
        if not cases:
            return 0.0, (), ()
        main = max(cases, key=lambda case: case.chance * case.lethality)
        steps = _joined(cases, effect, harms[0][1].edition)
        return float(steps[-1].value), steps, main.steps

    every = (Contribution(scenario, *at_the_point(scenario.effect)) for scenario in scenarios)
    found = [each for each in every if each.risk_per_year > 0]
    return sorted(found, key=lambda each: -each.risk_per_year)


def _mean_over_places(harms: Harms, x: float, y: float) -> float:
    point = np.array([x]), np.array([y])
    total = 0.0
    for share, harm in harms:
        if isinstance(harm, RadialHarm) and harm.route:
            total += share * harm.mean_along_route(x, y)
        elif harm.shape.from_core_m(*point)[0] <= harm.radius_m or _is_on(harm.certain_on, *point):
            total += share * float(harm.lethality(*point)[0])
    return total


def _is_on(shape: Shape | None, x: Array, y: Array) -> bool:
    return shape is not None and not shape.distance_m(x, y)[0]


def _from_many_places(harms: Harms, x: float, y: float, lethality: float, effect: Effect) -> tuple[Step, ...]:
    point = shapely.Point(x, y)
    nearest = min((harm for _, harm in harms), key=lambda harm: point.distance(harm.route or harm.shape.core))
    alike = [
        (share, harm)
        for share, harm in harms
        if (harm.route, harm.shape.core) == (nearest.route, nearest.shape.core)
    ]
    if nearest.route:
        leak_x, leak_y = shapely.shortest_line(nearest.route, point).coords[0]
        x, y = x - leak_x, y - leak_y
    total = sum(share for share, _ in alike)
    cases = [case for share, harm in alike for case in _cases(share / total, harm, x, y) if case.lethality]
    trace = Trace(nearest.edition)
    if cases:
        trace.given("place", Message("the nearest to this point"), by="nearest_place")
        trace.steps += _joined(cases, effect, nearest.edition)
    trace.given("lethality", lethality, by="mean_over_places")
    return trace.steps


def _cases(share: float, harm: Harm, x: float, y: float) -> Iterator[_Case]:
    match harm:
        case RadialHarm():
            return _radial_cases(share, harm, x, y)
        case FootprintHarm():
            return _footprint_cases(share, harm, x, y)
    assert_never(harm)


def _footprint_cases(share: float, harm: FootprintHarm, x: float, y: float) -> Iterator[_Case]:
    cases = [
        _Case(each.name, share * chance, each.steps, each.steps_at(x, y)) for chance, each in harm.happening
    ]
    is_on_the_source = not harm.shape.distance_m(np.array([x]), np.array([y]))[0]
    if is_on_the_source and all(each.steps == cases[0].steps for each in cases):
        cases = [_Case(harm.usual.name, share, harm.usual.steps, cases[0].steps)]
    return iter(cases)


def _radial_cases(share: float, harm: RadialHarm, x: float, y: float) -> Iterator[_Case]:
    point = np.array([x]), np.array([y])
    distance_m = float(harm.shape.distance_m(*point)[0])
    beside = 1.0
    # On the pool the wind changes nothing.
    for sector, cover in zip(harm.sectors, harm.covers(*point), strict=True):
        if (chance := sector.share * float(cover[0])) and (distance_m or not harm.profile):
            beside -= chance
            yield _Case(
                sector.name, share * chance, sector.profile.steps, sector.profile.steps_at(distance_m)
            )
    if harm.profile and round(beside, 12) > 0:
        steps = harm.profile.steps_at(distance_m)
        if harm.is_certain(*point):
            trace = Trace(harm.profile.edition, steps[:-1])
            trace.note("lethality", 1.0, "death_on_the_pool")
            steps = trace.steps
        yield _Case(UPRIGHT, share * beside, harm.profile.steps, steps)


def _joined(cases: list[_Case], effect: Effect, edition: Edition) -> tuple[Step, ...]:
    if len(cases) == 1 and cases[0].chance == 1 and cases[0].name == UPRIGHT:
        return cases[0].steps
    trace = Trace(edition)
    for case in cases:
        trace.given("case", case.name, by="case", chance=case.chance)
        trace.steps += (*(step for step in case.own_steps if step not in effect.steps), *case.steps)
    pairs = tuple((case.chance, case.lethality) for case in cases)
    trace.given("lethality", sum(chance * lethality for chance, lethality in pairs), by="mean", cases=pairs)
    return trace.steps
