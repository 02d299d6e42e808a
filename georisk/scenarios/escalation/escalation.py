"""Escalation by thresholds (П3.1-П3.3): what each accident lights, and how often each item is lit."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from georisk.consequences.profile import HEAT_FLUX, OVERPRESSURE, find_distances
from georisk.consequences.shape import Array
from georisk.errors import GeoriskError, SiteError
from georisk.messages import Message, reason
from georisk.method.outcomes import OwnItem
from georisk.parallel import each_on_threads
from georisk.progress import Progress, tracked
from georisk.scenarios.escalation.propagation import LINK, Network
from georisk.scenarios.escalation.reach import Reach
from georisk.scenarios.escalation.targets import NO_ITEM, Indices, Targets, lights_within_m
from georisk.scenarios.frequencies import EquipmentScenarios
from georisk.scenarios.scenario import Effect, Scenario, profiles_of
from georisk.scenarios.weather import weathers
from georisk.site.equipment.item_events import OUTSIDE_FIRE
from georisk.site.model import Site

# The pools of a pipe along a wall are far closer together than escalation needs.
_MOST_PLACES = 96
_EFFECTS_AT_ONCE = 32


@dataclass(frozen=True)
class PlacedAccident:
    """The accidents of one effect in one of its places."""

    place: int
    """In the effect's harms."""
    reach: Reach
    ways: Indices
    shares: Array
    """Both by weather."""

    @property
    def pairs(self) -> tuple[Indices, Indices, Array]:
        """Each row and weather that happen together, and their share of the effect."""
        shares = self.reach.row_shares[self.ways] * self.shares[:, None]
        weathers, rows = np.nonzero(shares)
        return rows, weathers, shares[weathers, rows]


@dataclass(frozen=True, eq=False)
class Ignitions:
    """What one primary accident lights. Chances are for its `items`."""

    cases: tuple[PlacedAccident, ...]
    spared: int
    """The item that no later fire lights, if any."""
    items: NDArray[np.int32]
    lit: Array
    counted: NDArray[np.bool_]
    """False for a vessel whose own figure for outside fire already holds this accident's share."""
    direct: Indices
    """The positions in `items` of those that the accident itself reaches."""
    reached: Array
    """For those, whether or not a deluge then saves the item."""
    blasted: Array


class Escalation:
    def __init__(
        self,
        site: Site,
        equipment: Sequence[EquipmentScenarios],
        scenarios: Sequence[Scenario],
        progress: Progress,
    ) -> None:
        self.equipment = equipment
        self.targets = Targets(equipment)
        self._any_weather = weathers(site.climate, "any")
        self._index_of = {each.item.id: index for index, each in enumerate(equipment)}
        self._deluge = np.array([each.item.deluge for each in equipment], float)
        self._can_burst = np.array([OUTSIDE_FIRE in each.events for each in equipment], bool)
        self._reached = cache(self.targets.reached)
        self.fire_at = cache(self._fire_at)

        primaries = {each.effect: each for each in scenarios if each.spreads and equipment}
        profiles = profiles_of(primaries)
        find_distances(profiles, HEAT_FLUX, site.edition.critical_flux_kw_m2)
        find_distances(profiles, OVERPRESSURE, site.edition.critical_overpressure_kpa)

        def cases_of(scenario: Scenario) -> tuple[PlacedAccident, ...]:
            return tuple(self._cases(scenario.effect, self._own_item(scenario, "standing", "spent")))

        found = each_on_threads(cases_of, list(primaries.values()), _EFFECTS_AT_ONCE)
        cases = dict(
            zip(tracked(primaries, Message("Finding what lights what"), progress), found, strict=True)
        )
        self.network = self._network([case for found in cases.values() for case in found])
        self._reached.cache_clear()
        self.fallout: dict[Effect, Ignitions] = {}
        self.is_lit = np.zeros(len(self.targets.spots), bool)
        self.lit_per_year = np.zeros((len(self._any_weather), len(self.targets.spots)))
        """By weather and spot, from all accidents but the outside fires, whose frequency depends on it."""
        self._lit_by_bursts: dict[Effect, tuple[Indices, Array]] = {}
        self._follow_all(
            [(primaries[effect], each) for effect, each in cases.items() if each], scenarios, progress
        )

    def with_outside_fires(self, scenarios: Sequence[Scenario]) -> Array:
        """`lit_per_year`, with the outside fires among these scenarios."""
        total = self.lit_per_year.copy()
        for scenario in (each for each in scenarios if each.effect in self._lit_by_bursts):
            cells, chances = self._lit_by_bursts[scenario.effect]
            total.ravel()[cells] += scenario.frequency_per_year * chances
        return total

    def _own_item(self, scenario: Scenario, *states: OwnItem) -> int:
        return self._index_of.get(scenario.source, NO_ITEM) if scenario.own_item in states else NO_ITEM

    def _fire_at(self, spot: int) -> Effect:
        found = self.targets.spots[spot]
        equipment = self.equipment[found.item]
        try:
            return equipment.fire_when_lit(found.middle, self._any_weather)[0]
        except GeoriskError as error:
            raise SiteError([equipment.item.origin.says(reason(error))]) from None

    def _cases(self, effect: Effect, spared: int) -> Iterator[PlacedAccident]:
        for place, share in self._places(effect, spared).items():
            harm = effect.harms[place][1]
            if reach := self._reached(harm, spared):
                case = PlacedAccident(
                    place, reach, harm.ways(len(effect.weathers)), share * np.array(effect.weathers)
                )
                if (case.shares @ reach.row_shares[case.ways]).any():
                    yield case

    def _places(self, effect: Effect, spared: int) -> dict[int, float]:
        """The effect's harms with their shares. Of very many pools, a few stand for those near an item."""
        if len(effect.harms) <= _MOST_PLACES:
            return {place: share for place, (share, _) in enumerate(effect.harms)}
        shares = np.array([share for share, _ in effect.harms])
        pools = np.flatnonzero([harm.route is None for _, harm in effect.harms])
        if len(pools) <= _MOST_PLACES:
            return dict(enumerate(shares.tolist()))
        chosen = {place: share for place, (share, harm) in enumerate(effect.harms) if harm.route}
        harms = [effect.harms[place][1] for place in pools]
        within_m = max(0.0, *map(lights_within_m, harms))
        nearness = self.targets.nearness(np.array([harm.shape.core for harm in harms]), within_m, spared)
        for near in (pools[nearness == 1], pools[nearness == 2]):
            if len(near) <= _MOST_PLACES:
                chosen |= zip(near.tolist(), shares[near].tolist(), strict=True)
                continue
            ends = np.cumsum(shares[near])
            for place in near[
                np.searchsorted(ends, (np.arange(_MOST_PLACES) + 0.5) / _MOST_PLACES * ends[-1])
            ]:
                chosen[int(place)] = chosen.get(place, 0.0) + ends[-1] / _MOST_PLACES
        return chosen

    def _network(self, cases: list[PlacedAccident]) -> Network:
        """Only spots that something reaches have their fires worked out."""
        spans = np.zeros((len(self._any_weather), len(self.targets.spots), 2), np.int64)
        links, count = [np.zeros(0, LINK)], 0
        is_seen = np.zeros(len(self.targets.spots), bool)
        for case in cases:
            reach = case.reach
            happens = (case.shares @ reach.row_shares[case.ways]) > 0
            is_seen[reach.codes[np.repeat(happens, np.diff(reach.ends))] >> 1] = True
        waiting = np.flatnonzero(is_seen).tolist()
        while waiting:
            spot = waiting.pop()
            found, by_weather = self._links(spot)
            spans[:, spot] = count + by_weather
            links.append(found)
            count += len(found)
            new = np.unique(found["spot"][~is_seen[found["spot"]]])
            is_seen[new] = True
            waiting += new.tolist()
        return Network(self.targets.item_of, self._deluge, np.concatenate(links), spans)

    def _links(self, spot: int) -> tuple[NDArray[np.void], Indices]:
        """What a spot's fire reaches, and where each weather's part of that begins and ends."""
        found, harms, count = self.targets.spots[spot], self.fire_at(spot).harms, len(self._any_weather)
        passes_on = self.equipment[found.item].settings(found.part).escalation != "none"
        reaching = [
            (share, reach, harm.ways(count))
            for share, harm in harms
            if passes_on and (reach := self._reached(harm, found.item))
        ]
        if not reaching:
            return np.zeros(0, LINK), np.zeros((count, 2), np.int64)
        is_windy = any(np.ptp(ways) for *_, ways in reaching)
        items = np.unique(np.concatenate([self.targets.item_of[each.codes >> 1] for _, each, _ in reaching]))
        links = np.zeros((count if is_windy else 1, len(items)), LINK)
        links["item"] = items
        for share, reach, ways in reaching:
            spots, is_blast = np.divmod(reach.codes, 2)
            column = np.searchsorted(items, self.targets.item_of[spots])
            chances = share * np.repeat(reach.row_shares[ways[: len(links)]], np.diff(reach.ends), axis=1)
            weather, code = np.nonzero(chances)
            cells, chances = weather * len(items) + column[code], chances[weather, code]
            links["spot"][weather, column[code]] = spots[code]
            links["by_any"] += np.bincount(cells, chances, links.size).reshape(links.shape)
            links["by_blast"] += np.bincount(cells, chances * is_blast[code], links.size).reshape(links.shape)
        by_any, by_blast = (np.minimum(links[key], 1, out=links[key]) for key in ("by_any", "by_blast"))
        links["lights"] = by_blast + (1 - self._deluge[items]) * (by_any - by_blast)
        counts = np.count_nonzero(by_any, axis=1)
        ends = np.cumsum(counts)
        return links[by_any > 0], np.broadcast_to(np.column_stack([ends - counts, ends]), (count, 2))

    def _follow_all(
        self,
        primaries: list[tuple[Scenario, tuple[PlacedAccident, ...]]],
        scenarios: Sequence[Scenario],
        progress: Progress,
    ) -> None:
        per_year: dict[Effect, float] = defaultdict(float)
        for scenario in scenarios:
            per_year[scenario.effect] += scenario.frequency_per_year

        found = each_on_threads(lambda each: self._follow(*each), primaries, _EFFECTS_AT_ONCE)
        every = tracked(primaries, Message("Following fires from item to item"), progress)
        for (scenario, _), (fallout, cells, chances) in zip(every, found, strict=True):
            if not len(cells):
                continue
            self.fallout[scenario.effect] = fallout
            spots = cells % len(self.is_lit)
            self.is_lit[spots] = True
            if scenario.event == OUTSIDE_FIRE:
                counted = ~self._can_burst[self.targets.item_of[spots]]
                self._lit_by_bursts[scenario.effect] = cells[counted], chances[counted]
            else:
                self.lit_per_year.ravel()[cells] += per_year[scenario.effect] * chances

    def _follow(
        self, scenario: Scenario, cases: tuple[PlacedAccident, ...]
    ) -> tuple[Ignitions, Indices, Array]:
        """With the chances that are not 0, and their flat places in an array like `lit_per_year`."""
        spared, item_of = self._own_item(scenario, "spent"), self.targets.item_of
        lit_at, direct = np.zeros(self.lit_per_year.shape), np.zeros((2, len(item_of)))
        for case in cases:
            rows, in_weather, shares = case.pairs
            self.network.add_chances(case.reach, rows, in_weather, spared, shares, in_weather, lit_at)
            by_row = np.bincount(rows, shares, len(case.reach.ends) - 1).astype(float)
            direct += case.reach.chances(by_row, len(item_of))
        cells = np.flatnonzero(lit_at != 0)
        chances = lit_at.ravel()[cells]
        lit = np.bincount(item_of[cells % len(item_of)], chances, len(self.equipment)).astype(float)
        items = np.flatnonzero(lit).astype(np.int32)
        reached, blasted = (np.bincount(item_of, each, len(lit))[items].astype(float) for each in direct)
        counted = ~(self._can_burst[items] & (scenario.event == OUTSIDE_FIRE))
        first = np.flatnonzero(reached)
        fallout = Ignitions(cases, spared, items, lit[items], counted, first, reached[first], blasted[first])
        return fallout, cells, chances
