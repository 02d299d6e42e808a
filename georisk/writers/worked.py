"""Worked steps as plain text, for a terminal."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from georisk.language import Language
from georisk.method.expressions import as_text
from georisk.method.notation import Given, worked
from georisk.method.steps import Step


@dataclass(frozen=True)
class Rows:
    """A table among lines of text."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]


def worked_lines(steps: Iterable[Step], say: Language) -> Iterator[str]:
    for each in worked(steps, say):
        yield f"{each.title} ({each.reference})" if each.reference else each.title
        yield from (f"    {_given(given)}" for given in each.givens)
        yield from (f"    {as_text(line)}" for line in each.lines)
        if each.note:
            yield f"    {each.note}"


def _given(given: Given) -> str:
    return f"{given.label}: {as_text(given.line)}"
