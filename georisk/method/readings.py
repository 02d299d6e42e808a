"""Our decisions where the method is silent, from `data/readings.csv`.

A row's `when` has alternatives parted by "|". Each is facts that must all hold for one scenario; "!" before a
fact says that it must not. `page`, `opens` and `digest` tie the row to its passage in the docs.
"""

from collections.abc import Set
from dataclasses import dataclass
from functools import cache

from georisk.messages import Message
from georisk.resources import read_table


@dataclass(frozen=True)
class Reading:
    topic: Message
    text: Message


@dataclass(frozen=True)
class Condition:
    present: frozenset[str]
    absent: frozenset[str]

    def holds(self, facts: Set[str]) -> bool:
        return self.present <= facts and self.absent.isdisjoint(facts)


@cache
def all_readings() -> dict[Reading, tuple[Condition, ...]]:
    return {
        Reading(Message(row["topic"]), Message(row["text"])): tuple(
            _condition(each.split()) for each in row["when"].split("|")
        )
        for row in read_table("readings")
    }


def _condition(facts: list[str]) -> Condition:
    absent = frozenset(each[1:] for each in facts if each.startswith("!"))
    return Condition(frozenset(each for each in facts if not each.startswith("!")), absent)
