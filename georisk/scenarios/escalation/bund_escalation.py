"""Which tanks a fire in their bund sets alight (the manual's figures 3.2.1 to 3.2.3)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from georisk.messages import Message
from georisk.site.equipment.base import Equipment

MOST_TANKS_LISTED = 3
"""Up to this many tanks, every combination is a branch of its own."""


@dataclass(frozen=True)
class Spread:
    chance: float
    tanks: tuple[Equipment, ...]
    any_of: bool = False
    """Whether it means one or more of `tanks`, and not all of them."""

    @cached_property
    def label(self) -> str:
        if self.any_of and len(self.tanks) > 1:
            return Message("{tank} or any of {count} more", tank=self.tanks[0].id, count=len(self.tanks) - 1)
        return " + ".join(tank.id for tank in self.tanks)


def spreads(groups: Sequence[Sequence[Equipment]]) -> list[Spread]:
    """The ways in which the tanks' deluges can fail. Their chances add up to 1.

    Many tanks are not listed one by one, but by the first of `groups` in which any burns. So the
    tanks of a group must do the same harm, and no less than those of later groups.
    """
    tanks = [tank for group in groups for tank in group]
    branches = _every_combination(tanks) if len(tanks) <= MOST_TANKS_LISTED else _by_first_group(groups)
    return sorted((each for each in branches if each.chance > 0), key=lambda each: bool(each.tanks))


def _every_combination(tanks: list[Equipment]) -> Iterator[Spread]:
    for count in range(len(tanks) + 1):
        for lit in combinations(range(len(tanks)), count):
            chance = math.prod(1 - tank.deluge if i in lit else tank.deluge for i, tank in enumerate(tanks))
            yield Spread(chance, tuple(tanks[i] for i in lit))


def _by_first_group(groups: Sequence[Sequence[Equipment]]) -> Iterator[Spread]:
    none_so_far = 1.0
    for group in groups:
        all_hold = math.prod(tank.deluge for tank in group)
        yield Spread(none_so_far * (1 - all_hold), tuple(group), any_of=True)
        none_so_far *= all_hold
    yield Spread(none_so_far, ())
