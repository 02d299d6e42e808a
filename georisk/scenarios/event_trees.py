"""Event trees. The chances of each tree's branches add up to 1."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from georisk.method.tables import Ignition
from georisk.scenarios.weather import Weathers, weathers
from georisk.site.events import Tree, Weather
from georisk.site.settings import Climate

NO_FIRE = "no_fire"

_CLOUDS = ("explosion", "flash_fire")


@dataclass(frozen=True)
class Fork:
    name: str
    """Empty in a tree of the user's own."""
    chance: float


@dataclass(frozen=True)
class Branch:
    outcome: str
    forks: tuple[Fork, ...]
    weather: Weather

    @property
    def chances(self) -> tuple[float, ...]:
        return tuple(fork.chance for fork in self.forks)

    @property
    def chance(self) -> float:
        return math.prod(self.chances)


def _either(yes: str, no: str, chance: float) -> tuple[Fork, Fork]:
    return Fork(yes, chance), Fork(no, 1 - chance)


def standard_tree(ignition: Ignition, cloud_share: float, at_once: str, in_wind: str) -> list[Branch]:
    """Figures П3.2 and П3.3, which differ in the fires at their ends."""
    first, later, unlit = cloudless_tree(ignition, at_once)
    calm, wind = _either("calm", "wind", cloud_share)
    blast, no_blast = _either("pressure wave", "no pressure wave", ignition.blast)
    return [
        first,
        Branch(in_wind, (*later.forks, wind), "wind"),
        Branch("explosion", (*later.forks, calm, blast), "calm"),
        Branch("flash_fire", (*later.forks, calm, no_blast), "calm"),
        unlit,
    ]


def cloudless_tree(ignition: Ignition, at_once: str = "pool_fire") -> list[Branch]:
    """Figure П3.1."""
    now, not_now = _either("ignition at once", "no ignition at once", ignition.now)
    later, never = _either("later ignition", "no ignition", ignition.later)
    return [
        Branch(at_once, (now,), "any"),
        Branch("pool_fire", (not_now, later), "any"),
        Branch(NO_FIRE, (not_now, never), "any"),
    ]


def own_tree(tree: Tree) -> list[Branch]:
    return [
        Branch(
            each.outcome,
            tuple(Fork("", chance) for chance in each.chance),
            each.weather or usual_weather(each.outcome),
        )
        for each in tree.branches
    ]


def usual_weather(outcome: str) -> Weather:
    return "calm" if outcome in _CLOUDS else "any"


def fires(branches: Iterable[Branch], climate: Climate) -> dict[str, tuple[float, Weathers]]:
    """The chance of each outcome that can happen, and the weather that it then meets."""
    by_outcome: dict[str, list[Branch]] = {}
    for branch in branches:
        if branch.chance and branch.outcome != NO_FIRE:
            by_outcome.setdefault(branch.outcome, []).append(branch)
    found = {}
    for outcome, joined in by_outcome.items():
        chances = tuple(each.chance for each in joined)
        found[outcome] = (
            sum(chances),
            _mean(tuple(weathers(climate, each.weather) for each in joined), chances),
        )
    return found


@lru_cache(maxsize=1024)
def _mean(met: tuple[Weathers, ...], chances: tuple[float, ...]) -> Weathers:
    return tuple(np.average(met, axis=0, weights=chances).tolist())
