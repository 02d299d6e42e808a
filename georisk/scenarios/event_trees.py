"""Event trees. The chances of each tree's branches add up to 1."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from georisk.messages import Message
from georisk.method.outcomes import EXPLOSION, FLASH_FIRE, NO_FIRE, OUTCOMES, POOL_FIRE, Outcome, Weather
from georisk.method.tables import Ignition
from georisk.scenarios.weather import Weathers
from georisk.site.events import Tree

_AT_ONCE = Message("ignition at once"), Message("no ignition at once")
_LATER = Message("later ignition"), Message("no ignition")
_CALM = Message("calm"), Message("wind")
_BLAST = Message("pressure wave"), Message("no pressure wave")


@dataclass(frozen=True)
class Fork:
    name: str
    """Empty in a tree of the user's own."""
    chance: float


@dataclass(frozen=True)
class Branch:
    outcome: Outcome | Literal["no_fire"]
    forks: tuple[Fork, ...]
    weather: Weather

    @property
    def chances(self) -> tuple[float, ...]:
        return tuple(fork.chance for fork in self.forks)

    @property
    def chance(self) -> float:
        return math.prod(self.chances)


def _either(names: tuple[Message, Message], chance: float) -> tuple[Fork, Fork]:
    yes, no = names
    return Fork(yes, chance), Fork(no, 1 - chance)


def standard_tree(ignition: Ignition, cloud_share: float, at_once: Outcome, in_wind: Outcome) -> list[Branch]:
    """Figures П3.2 and П3.3, which differ in the fires at their ends."""
    first, later, unlit = cloudless_tree(ignition, at_once)
    calm, wind = _either(_CALM, cloud_share)
    blast, no_blast = _either(_BLAST, ignition.blast)
    return [
        first,
        Branch(in_wind, (*later.forks, wind), "wind"),
        Branch(EXPLOSION, (*later.forks, calm, blast), "calm"),
        Branch(FLASH_FIRE, (*later.forks, calm, no_blast), "calm"),
        unlit,
    ]


def cloudless_tree(ignition: Ignition, at_once: Outcome = POOL_FIRE) -> list[Branch]:
    """Figure П3.1."""
    now, not_now = _either(_AT_ONCE, ignition.now)
    later, never = _either(_LATER, ignition.later)
    return [
        Branch(at_once, (now,), "any"),
        Branch(POOL_FIRE, (not_now, later), "any"),
        Branch(NO_FIRE, (not_now, never), "any"),
    ]


def own_tree(tree: Tree) -> list[Branch]:
    return [
        Branch(
            each.outcome,
            tuple(Fork("", chance) for chance in each.chance),
            each.weather or ("any" if each.outcome == NO_FIRE else OUTCOMES[each.outcome].usual_weather),
        )
        for each in tree.branches
    ]


def fires(
    branches: Iterable[Branch], met: Mapping[Weather, Weathers]
) -> dict[Outcome, tuple[float, Weathers]]:
    """The chance of each outcome that can happen, and the weather that it then meets."""
    by_outcome: dict[Outcome, list[Branch]] = {}
    for branch in branches:
        if branch.chance and branch.outcome != NO_FIRE:
            by_outcome.setdefault(branch.outcome, []).append(branch)
    found = {}
    for outcome, joined in by_outcome.items():
        chances = tuple(each.chance for each in joined)
        found[outcome] = sum(chances), _mean(tuple(met[each.weather] for each in joined), chances)
    return found


@lru_cache(maxsize=1024)
def _mean(met: tuple[Weathers, ...], chances: tuple[float, ...]) -> Weathers:
    return tuple(np.average(met, axis=0, weights=chances).tolist())
