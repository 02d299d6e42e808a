"""Our decisions where the method is silent, from `data/readings.csv`."""

from dataclasses import dataclass
from functools import cache

from georisk.messages import Message
from georisk.resources import read_table


@dataclass(frozen=True)
class Reading:
    topic: Message
    text: Message
    formulas: frozenset[str]
    """It holds wherever one of these is used. Otherwise the code that takes the decision records its id."""


@cache
def all_readings() -> dict[str, Reading]:
    return {
        row["id"]: Reading(Message(row["topic"]), Message(row["text"]), frozenset(row["formulas"].split()))
        for row in read_table("readings")
    }


def assumed(*ids: str) -> tuple[str, ...]:
    """The same ids, checked against the table."""
    for each in ids:
        if each not in all_readings():
            raise KeyError(f"data/readings.csv has no {each}")
    return ids
