"""Deaths when an accident lights other equipment. The whole chain is one accident (formula 2)."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, assert_never

import numpy as np
from numpy.typing import NDArray

from georisk import jit
from georisk.consequences.harm import FootprintHarm, Harm, RadialHarm
from georisk.consequences.lines import route_of
from georisk.consequences.shape import Array
from georisk.field.terms import table_of
from georisk.parallel import slices
from georisk.risk.social.counts import Counts, whole
from georisk.risk.social.deaths import Population
from georisk.risk.social.receptors import Crowd
from georisk.scenarios.escalation.escalation import Escalation
from georisk.scenarios.escalation.targets import Indices
from georisk.scenarios.scenario import Effect

LEAST_DRAWS = 12

_DRAWS_AT_ONCE = 256


@dataclass(frozen=True)
class Picks:
    """The chains of one effect in which some secondary fire reaches a home.

    Where the primary accident kills nobody, all that reach the same items in the same weather are one.
    """

    case: Indices
    row: Indices
    weather: Indices
    along: Array
    towards_deg: Array
    weights: Array
    """The share of the effect that is that accident and has such a fire."""
    alone: Array
    """Deaths from the primary accident alone."""
    is_aimed: bool
    """Whether such a fire may be a jet, whose direction is drawn."""


@dataclass(frozen=True)
class Shift:
    """What escalation changes in an effect's deaths: shares that it adds to, or takes from, each number."""

    shares: Array
    deaths: Array
    max_deaths: float
    is_exact: bool


class Chains:
    def __init__(self, escalation: Escalation, population: Population) -> None:
        self._escalation = escalation
        fires = {spot: escalation.fire_at(spot) for spot in np.flatnonzero(escalation.is_lit).tolist()}
        self._fires = {
            spot: fire
            for spot, fire in fires.items()
            if any(population.is_reached(harm) for _, harm in fire.harms)
        }
        harms = [harm for fire in self._fires.values() for _, harm in fire.harms]
        self._crowd = Crowd.among(harms, population.triangles, population.people)
        self._everyone = float(population.people.sum())
        self._kills = np.isin(np.arange(len(escalation.targets.spots)), list(self._fires))
        self._is_aimed = np.isin(
            np.arange(len(self._kills)), [spot for spot, fire in self._fires.items() if _is_random(fire)]
        )
        self._killing = np.flatnonzero(self._kills)
        item_of, items = escalation.targets.item_of, len(escalation.equipment)
        self._may_kill, self._may_aim = (
            np.bincount(item_of, each, items) > 0 for each in (self._kills, self._is_aimed)
        )
        self._fixed = lru_cache(maxsize=8192)(self._secondary)
        self._exposed = cache(self._exposure)
        self._caught = lru_cache(maxsize=2048)(self._lethality)

    def picks(self, effect: Effect, counts: list[Counts]) -> Picks | None:
        fallout = self._escalation.fallout.get(effect)
        if fallout is None or not len(self._crowd.people) or not self._may_kill[fallout.items].any():
            return None
        network, is_aimed = self._escalation.network, False
        parts: list[tuple[NDArray[Any], ...]] = []
        for number, case in enumerate(fallout.cases):
            rows, weathers, shares = case.pairs
            chances = network.likeliest(case.reach, rows, weathers, fallout.spared, self._kills)
            kills = chances > 0
            rows, weathers, shares, chances = rows[kills], weathers[kills], shares[kills], chances[kills]
            if not is_aimed and self._may_aim[fallout.items].any():
                aimed = network.likeliest(case.reach, rows, weathers, fallout.spared, self._is_aimed)
                is_aimed = bool(aimed.any())
            if not counts[case.place].deaths.any():
                none = np.zeros(len(rows))
                parts.append((np.full(len(rows), number), rows, weathers, none, none, shares * chances, none))
                continue
            for weather in np.unique(weathers).tolist():
                way, by_row = int(case.ways[weather]), np.zeros(len(case.reach.ends) - 1)
                by_row[rows[weathers == weather]] = chances[weathers == weather]
                own, along, towards_deg, row = case.reach.samples(way)
                kills = by_row[row] > 0
                own, along, towards_deg, row = own[kills], along[kills], towards_deg[kills], row[kills]
                names = np.full(len(row), number), row, np.full(len(row), weather)
                weights = case.shares[weather] * own * by_row[row]
                parts.append(
                    (*names, along, towards_deg, weights, counts[case.place].at(along, way, towards_deg))
                )
        if not any(len(part[0]) for part in parts):
            return None
        case_of, rows, weathers, along, towards_deg, weights, alone = map(
            np.concatenate, zip(*parts, strict=True)
        )
        return Picks(case_of, rows, weathers, along, towards_deg, weights, alone, is_aimed)

    def shift(self, effect: Effect, picks: Picks, draws: int) -> Shift:
        """Every chain if there are no more than `draws`; otherwise that many, evenly by their frequency."""
        weights = picks.weights
        if is_listed := len(weights) <= draws:
            repeats = draws // len(weights) if picks.is_aimed else 1
            drawn = np.repeat(np.arange(len(weights)), repeats)
            shares = weights[drawn] / repeats
        else:
            drawn = np.searchsorted(np.cumsum(weights), _strata(draws) * weights.sum())
            shares = np.full(draws, weights.sum() / draws)
        # The worst primary accident is followed too, for the largest toll alone.
        drawn, shares = np.append(drawn, np.argmax(picks.alone)), np.append(shares, 0.0)
        chances = self._chances(effect, picks, drawn)
        burning = np.flatnonzero(chances.any(axis=0))
        chances, spots = chances[:, burning], self._killing[burning]
        aims = np.zeros(chances.shape)
        if picks.is_aimed:
            strata = np.tile(_strata(len(drawn) - 1)[:, None], len(spots))
            aims[:-1] = np.random.default_rng(0).permuted(strata, axis=0)
            aims[-1] = aims[0]

        # With the fires sorted by their chances, the first k burn with the chance of the k-th less the next.
        order = np.argsort(-chances, axis=1, kind="stable")
        chances, aims = (np.take_along_axis(each, order, axis=1) for each in (chances, aims))
        deaths, alone = np.zeros(chances.shape), picks.alone[drawn]
        for index, (pick, count) in enumerate(zip(drawn, np.count_nonzero(chances, axis=1), strict=True)):
            fires = zip(spots[order[index, :count]].tolist(), aims[index, :count].tolist(), strict=True)
            deaths[index, :count] = self._chain(effect, picks, int(pick), fires)
        deaths = np.minimum(alone[:, None] + np.cumsum(deaths, axis=1), self._everyone)
        levels = -np.diff(chances, axis=1, append=0.0) * (shares / chances[:, 0])[:, None]
        levels *= whole(deaths) > whole(alone)[:, None]
        numbers, number_of = np.unique(whole(np.append(deaths, alone)), return_inverse=True)
        moved = np.bincount(number_of, np.append(levels, -levels.sum(axis=1))).astype(float)
        return Shift(
            moved[moved != 0], numbers[moved != 0], float(deaths.max()), is_listed and not picks.is_aimed
        )

    def _chances(self, effect: Effect, picks: Picks, drawn: Indices) -> Array:
        """Of each fire that kills, in each of the drawn chains."""
        fallout, found = self._escalation.fallout[effect], np.empty((len(drawn), len(self._killing)))
        for part in slices(len(drawn), _DRAWS_AT_ONCE):
            some = drawn[part]
            lit = np.zeros((len(some), len(self._kills)))
            for number in np.unique(picks.case[some]).tolist():
                own = np.flatnonzero(picks.case[some] == number)
                pairs = fallout.cases[number].reach, picks.row[some[own]], picks.weather[some[own]]
                self._escalation.network.add_chances(*pairs, fallout.spared, np.ones(len(own)), own, lit)
            found[part] = lit[:, self._killing]
        return found

    def _chain(
        self, effect: Effect, picks: Picks, pick: int, fires: Iterable[tuple[int, float]]
    ) -> list[float]:
        """How many more each fire kills, in turn. A fire is a spot and an aim."""
        alive, weather = self._crowd.people.copy(), int(picks.weather[pick])
        if picks.alone[pick]:
            case = self._escalation.fallout[effect].cases[picks.case[pick]]
            harm = effect.harms[case.place][1]
            leak = tuple(route_of(harm.route).points(picks.along[[pick]])[0]) if harm.route else (0.0, 0.0)
            towards_deg = float(picks.towards_deg[pick]) if harm.points_anywhere else 0.0
            _kill(alive, *self._caught(harm, leak, int(case.ways[weather]), towards_deg))
        return [
            _kill(
                alive,
                *(
                    self._secondary(spot, weather, aim)
                    if self._is_aimed[spot]
                    else self._fixed(spot, weather, 0.0)
                ),
            )
            for spot, aim in fires
        ]

    def _secondary(self, spot: int, weather: int, aim: float) -> tuple[Indices, Array]:
        """`aim`, from 0 to 1, chooses whether a jet is horizontal or upright, and its direction."""
        share, harm = self._fires[spot].harms[0]
        if aim >= share:
            aim -= share
            share, harm = self._fires[spot].harms[-1]
        way = harm.way_in(weather)
        if not harm.points_anywhere:
            return self._caught(harm, (0.0, 0.0), way, 0.0)
        return self._lethality(harm, (0.0, 0.0), way, 360 * aim / share)

    def _lethality(
        self, harm: Harm, leak: tuple[float, ...], way: int, towards_deg: float
    ) -> tuple[Indices, Array]:
        match harm:
            case RadialHarm():
                return self._by_distance(harm, leak, way, towards_deg)
            case FootprintHarm():
                x, y = self._crowd.x, self._crowd.y
                near = np.flatnonzero(harm.shape.from_core_m(x, y) <= harm.radius_m)
                return near, harm.footprints[way].lethality(x[near], y[near])
        assert_never(harm)

    def _by_distance(
        self, harm: RadialHarm, leak: tuple[float, ...], way: int, towards_deg: float
    ) -> tuple[Indices, Array]:
        exposure = self._exposure(harm, leak) if harm.route else self._exposed(harm, leak)
        near, distance_m, bearing_deg, beside = exposure
        if not way:
            return near, beside
        sector = harm.sectors[way - 1].pointing(towards_deg)
        inside = sector.covers(bearing_deg) > 0
        lethality = table_of(harm, sector.profile).at(distance_m[inside])
        if harm.profile is None:
            return near[inside], lethality
        beside = beside.copy()
        beside[inside] = lethality
        return near, beside

    def _exposure(self, harm: RadialHarm, leak: tuple[float, ...]) -> tuple[Indices, Array, Array, Array]:
        """Those in reach: their distances, their bearings, and their lethality outside the sectors."""
        x, y = self._crowd.x - leak[0], self._crowd.y - leak[1]
        distance_m = harm.shape.from_core_m(x, y)
        is_certain = harm.is_certain(x, y)
        near = np.flatnonzero((distance_m <= harm.radius_m) | is_certain)
        beside = table_of(harm, harm.profile).at(distance_m[near]) if harm.profile else np.zeros(len(near))
        beside = np.where(np.broadcast_to(is_certain, x.shape)[near], 1.0, beside)
        bearing_deg = harm.shape.bearing_deg(x[near], y[near]) if harm.sectors else np.zeros(0)
        return near, distance_m[near], bearing_deg, beside


@jit.loop
def _kill(alive: Array, near: Indices, lethality: Array) -> float:
    deaths = 0.0
    for index in range(len(near)):
        killed = alive[np.uint64(near[index])] * lethality[index]
        alive[np.uint64(near[index])] -= killed
        deaths += killed
    return deaths


def _is_random(fire: Effect) -> bool:
    return len(fire.harms) > 1 or fire.harms[0][1].points_anywhere


def _strata(count: int) -> Array:
    return (np.arange(count) + 0.5) / count
