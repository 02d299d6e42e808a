"""The scenarios that make up the risk at a point, by the formulas themselves and not by tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely

from georisk.consequences.harm import Harm
from georisk.consequences.profile import Profile
from georisk.consequences.row import RowHarm
from georisk.method.edition import People
from georisk.method.steps import Step, Trace
from georisk.scenarios.scenario import Effect, Scenario

_UPRIGHT = "upright flame"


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
    name: str
    chance: float
    profile: Profile
    steps: tuple[Step, ...]

    @property
    def lethality(self) -> float:
        return float(self.steps[-1].value)


def contributions(scenarios: Sequence[Scenario], x: float, y: float, people: People) -> list[Contribution]:
    """Largest first, and none that is zero."""

    @cache
    def at_the_point(effect: Effect) -> tuple[float, tuple[Step, ...], tuple[Step, ...]]:
        harms = [(share, harm.for_people(people)) for share, harm in effect.harms]
        places = {harm.shape.core for _, harm in harms}
        if len(places) > 1 or any(harm.route for _, harm in harms):
            lethality = _mean_over_places(harms, x, y)
            return lethality, _from_many_places(harms, x, y, lethality, effect) if lethality else (), ()
        cases = [case for share, harm in harms for case in _cases(share, harm, x, y) if case.lethality]
        if not cases:
            return 0.0, (), ()
        main = max(cases, key=lambda case: case.chance * case.lethality)
        steps = _joined(cases, effect)
        return float(steps[-1].value), steps, main.steps

    every = (Contribution(scenario, *at_the_point(scenario.effect)) for scenario in scenarios)
    found = [each for each in every if each.risk_per_year > 0]
    return sorted(found, key=lambda each: -each.risk_per_year)


def _mean_over_places(harms: list[tuple[float, Harm]], x: float, y: float) -> float:
    point = np.array([x]), np.array([y])
    total = 0.0
    for share, harm in harms:
        if harm.route:
            total += share * harm.mean_along_route(x, y)
        elif harm.shape.from_core_m(*point)[0] <= harm.radius_m or harm.is_certain(*point).any():
            total += share * float(harm.lethality(*point)[0])
    return total


def _from_many_places(
    harms: list[tuple[float, Harm]], x: float, y: float, lethality: float, effect: Effect
) -> tuple[Step, ...]:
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
    trace = Trace(nearest.profiles[0].edition)
    if cases:
        trace.given("place", "the nearest to this point", by="nearest_place")
        trace.steps += _joined(cases, effect)
    trace.given("lethality", lethality, by="mean_over_places")
    return trace.steps


def _cases(share: float, harm: Harm, x: float, y: float) -> Iterator[_Case]:
    point = np.array([x]), np.array([y])
    distance_m = float(harm.shape.distance_m(*point)[0])
    if isinstance(harm, RowHarm) and distance_m:
        for row, chance in zip(harm.rows, harm.way_shares.tolist(), strict=True):
            name, flame = (row.sector.name, row.sector.profile) if row.sector else (_UPRIGHT, row.upright)
            if chance:
                yield _Case(name, share * chance, flame, row.steps_at(x, y))
        return
    beside = 1.0
    # On the pool the wind changes nothing.
    for sector, cover in zip(harm.sectors, harm.covers(*point), strict=True):
        if (chance := sector.share * float(cover[0])) and (distance_m or not harm.profile):
            beside -= chance
            yield _Case(sector.name, share * chance, sector.profile, sector.profile.steps_at(distance_m))
    if harm.profile and round(beside, 12) > 0:
        steps = harm.profile.steps_at(distance_m)
        if harm.is_certain(*point):
            trace = Trace(harm.profile.edition, steps[:-1])
            trace.note("lethality", 1.0, "death_on_the_pool")
            steps = trace.steps
        yield _Case(_UPRIGHT, share * beside, harm.profile, steps)


def _joined(cases: list[_Case], effect: Effect) -> tuple[Step, ...]:
    if len(cases) == 1 and cases[0].chance == 1 and cases[0].name == _UPRIGHT:
        return cases[0].steps
    trace = Trace(cases[0].profile.edition)
    for case in cases:
        trace.given("case", case.name, by="case", chance=case.chance)
        trace.steps += (*(step for step in case.profile.steps if step not in effect.steps), *case.steps)
    pairs = tuple((case.chance, case.lethality) for case in cases)
    trace.given("lethality", sum(chance * lethality for chance, lethality in pairs), by="mean", cases=pairs)
    return trace.steps
