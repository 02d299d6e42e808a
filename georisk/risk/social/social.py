"""Social risk and the F-N curve (the manual's formula 11)."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, combinations

import numpy as np

from georisk.consequences.shape import Array
from georisk.field.tables import tabulate_all
from georisk.messages import Message
from georisk.parallel import Mapper, each_on_threads, on_threads, slices
from georisk.progress import Progress, tracked
from georisk.risk.social.chains import LEAST_DRAWS, Chains, Picks, Shift
from georisk.risk.social.counts import Counts, whole
from georisk.risk.social.deaths import Population
from georisk.scenarios.build import Accidents
from georisk.scenarios.escalation.secondary import ESCALATION
from georisk.scenarios.scenario import Effect, Scenario, profiles_of
from georisk.site.model import Site
from georisk.vocabulary import plain

_DRAWS = (1_000, 3_000, 9_000, 27_000)
_SETTLED = 0.02
_EFFECTS_AT_ONCE = 16
_LEAST_PARTS = 64
_CHAINS_AT_ONCE = 8
_PRIMARIES_AT_ONCE = 128


@dataclass(frozen=True)
class Social:
    risk_per_year: float
    max_deaths: float
    fn: tuple[tuple[int, float], ...]
    """The frequency of n or more deaths: at 1, at the legal number, and at the end of each step."""
    max_deaths_by_scenario: tuple[float, ...]
    risk_by_scenario: tuple[float, ...]
    """Each one's part of the risk, with the chains of fires that it starts."""
    mean_deaths: Mapping[Effect, float]
    """In an accident by itself, over its places, directions and winds."""
    section: str | None
    """The section of a trunk line that the risk and the curve are for."""
    sampling_change: float
    """By what share the risk changed when the chains of fires were last sampled more finely."""

    @property
    def is_settled(self) -> bool:
        return self.sampling_change <= _SETTLED


class _Curve:
    def __init__(self, parts: list[tuple[Array, Array]], section: str | None) -> None:
        """Each part has frequencies, and their deaths."""
        self.section = section
        frequencies, deaths = np.concatenate([np.zeros((2, 0)), *map(np.array, parts)], axis=1)
        self.counts, count_of = np.unique(whole(deaths[frequencies != 0]), return_inverse=True)
        at_least = np.cumsum(np.bincount(count_of, frequencies[frequencies != 0])[::-1])
        # Chains move a sampled share out of an exact one, which may leave a hair less than nothing.
        self._at_least = np.r_[np.maximum.accumulate(at_least)[::-1], 0.0]

    def frequency_of(self, count: float) -> float:
        return float(self._at_least[np.searchsorted(self.counts, count)])


def _worst_curve(
    parts: list[tuple[Effect, Array, Array]], sections: dict[Effect, str | None], legal_deaths: int
) -> _Curve:
    """That of the trunk line's section with the most social risk (Order 533, formula 20), and of all else."""
    names: list[str | None] = [name for name in dict.fromkeys(sections.values()) if name]
    curves = (
        _Curve([part[1:] for part in parts if sections[part[0]] in (None, name)], name)
        for name in names or [None]
    )
    return max(curves, key=lambda curve: (curve.frequency_of(legal_deaths), curve.frequency_of(1)))


def _count(shared: tuple[Population, list[Effect]], part: slice) -> list[tuple[list[Counts], float]]:
    population, effects = shared
    return [population.counts(effect) for effect in effects[part]]


def social_risk(site: Site, accidents: Accidents, progress: Progress, mapper: Mapper = on_threads) -> Social:
    legal_deaths, scenarios, escalation = (
        site.edition.social_deaths,
        accidents.scenarios,
        accidents.escalation,
    )
    population = Population(site.residential, legal_deaths)
    tabulate_all(profiles_of(each.effect for each in scenarios))
    chains = Chains(escalation, population)
    frequencies: dict[Effect, float] = defaultdict(float)
    for scenario in scenarios:
        # A secondary fire is no accident of its own: it counts in the chains that it belongs to.
        frequencies[scenario.effect] += scenario.frequency_per_year * (scenario.event != ESCALATION)

    # "Km 1" and "km 1" are one section, under the first of the names.
    spelt: dict[str, str] = {}
    section_of = {
        item.id: spelt.setdefault(plain(section), section)
        for item in site.equipment
        if (section := item.hazard_section)
    }
    sections = {scenario.effect: section_of.get(scenario.source) for scenario in scenarios}
    alone: list[tuple[Effect, Array, Array]] = []
    most: dict[Effect, float] = {}
    mean: dict[Effect, float] = defaultdict(float)
    picks: dict[Effect, Picks] = {}
    primaries: list[tuple[Effect, list[Counts]]] = []

    def pick() -> None:
        found = each_on_threads(lambda each: chains.picks(*each), primaries, _CHAINS_AT_ONCE)
        picks.update((effect, each) for (effect, _), each in zip(primaries, found, strict=True) if each)
        primaries.clear()

    parts = slices(len(frequencies), min(_EFFECTS_AT_ONCE, 1 + len(frequencies) // _LEAST_PARTS))
    counted = chain.from_iterable(mapper(_count, (population, list(frequencies)), parts))
    every = tracked(frequencies.items(), Message("Counting deaths"), progress)
    for (effect, frequency), (counts, most[effect]) in zip(every, counted, strict=True):
        for (share, _), each in zip(effect.harms, counts, strict=True):
            if each.deaths.any():
                mean[effect] += share * float(np.sum(each.weights * each.deaths))
                deaths, count_of = np.unique(whole(each.deaths), return_inverse=True)
                shares = np.bincount(count_of.ravel(), each.weights.ravel()).astype(float)
                alone.append((effect, frequency * share * shares, deaths))
        if effect in escalation.fallout:
            primaries.append((effect, counts))
        if len(primaries) >= _PRIMARIES_AT_ONCE:
            pick()
    pick()

    weights = {effect: frequencies[effect] * picks[effect].weights.sum() for effect in picks}
    shifts: dict[Effect, Shift] = {}
    drawn: dict[Effect, int] = {}
    chained: list[tuple[Effect, Array, Array]] = []
    curve, change, total = _worst_curve(alone, sections, legal_deaths), 0.0, sum(weights.values()) or 1.0
    for draws in _DRAWS if picks else ():
        wanted = {effect: max(round(draws * weights[effect] / total), LEAST_DRAWS) for effect in picks}
        anew = [
            (effect, picks[effect], count)
            for effect, count in wanted.items()
            if effect not in shifts or not (shifts[effect].is_exact or count == drawn[effect])
        ]
        found, drawn = each_on_threads(lambda each: chains.shift(*each), anew, _CHAINS_AT_ONCE), wanted
        for (effect, *_), shifts[effect] in zip(
            tracked(anew, Message("Following chains of fires"), progress), found, strict=True
        ):
            most[effect] = max(most[effect], shifts[effect].max_deaths)
        before = curve.frequency_of(legal_deaths)
        chained = [
            (effect, frequencies[effect] * each.shares, each.deaths) for effect, each in shifts.items()
        ]
        curve = _worst_curve(alone + chained, sections, legal_deaths)
        after = curve.frequency_of(legal_deaths)
        is_exact = all(each.is_exact for each in shifts.values())
        change = 0.0 if is_exact or before == after else abs(after - before) / max(after, before)
        if is_exact or (draws != _DRAWS[0] and change <= _SETTLED):
            break

    deadly: dict[Effect, float] = defaultdict(float)
    for effect, per_year, deaths in alone + chained:
        if frequencies[effect] and sections[effect] in (None, curve.section):
            deadly[effect] += float(per_year[whole(deaths) >= legal_deaths].sum()) / frequencies[effect]
    steps = sorted({1, legal_deaths, *map(int, curve.counts)} - {0})
    return Social(
        risk_per_year=curve.frequency_of(legal_deaths),
        max_deaths=max((most[each.effect] for each in scenarios if each.frequency_per_year), default=0.0),
        fn=tuple((count, curve.frequency_of(count)) for count in steps if curve.frequency_of(count) > 0),
        max_deaths_by_scenario=tuple(most[each.effect] for each in scenarios),
        risk_by_scenario=tuple(each.frequency_per_year * max(deadly[each.effect], 0.0) for each in scenarios),
        mean_deaths={effect: mean[effect] for effect in frequencies},
        section=curve.section,
        sampling_change=change,
    )


def social_readings(site: Site, scenarios: Sequence[Scenario]) -> Iterator[str]:
    if not site.residential:
        return
    yield "even_people"
    zones = combinations((each.geometry for each in site.residential if each.geometry.area), 2)
    if any(a.intersects(b) and not a.touches(b) for a, b in zones):
        yield "overlapping_zones"
    if any(each.effect.varies for each in scenarios):
        yield "separate_accidents"
    if any(each.event == ESCALATION for each in scenarios):
        yield "chain_deaths"
    lines = {item.id for item in site.equipment if item.HAS_SECTIONS}
    if any(each.source in lines for each in scenarios):
        yield "trunk_sections"
