"""Comparing two variants of a site, or one site under two editions."""

import os
from pathlib import Path
from typing import Any

from georisk.api.assessment import LEVELS, Assessment, assess
from georisk.api.load import default_folder
from georisk.language import Language
from georisk.progress import Progress
from georisk.site.model import Site
from georisk.writers.comparison import Pair
from georisk.writers.summary import plain_copy
from georisk.writers.worked import Rows


def compare(a: Site | Assessment, b: Site | Assessment, *, progress: Progress | None = None) -> "Comparison":
    """What changes from `a` to `b`. Each is a site or its assessment. Results are in a's language."""
    for each in (a, b):
        if not isinstance(each, Site | Assessment):
            raise TypeError(f"compare takes what load_site or assess returns, not {type(each).__name__}")
    first, second = (
        each if isinstance(each, Assessment) else assess(each, progress=progress) for each in (a, b)
    )
    return Comparison(first, second)


class Comparison:
    """The answer of `compare`."""

    def __init__(self, a: Assessment, b: Assessment) -> None:
        self._sides = a, b
        self._pair = Pair(a._findings, b._findings)

    def __repr__(self) -> str:
        return "<Comparison of {!r} and {!r}>".format(*(each.site.name for each in self._pair.findings))

    @property
    def summary(self) -> dict[str, Any]:
        """The verdicts of both, and the scenarios behind each change, as in `comparison.json`."""
        return plain_copy(self._pair.record)

    def write(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Writes `comparison.html` and `comparison.json`. If it fails, earlier ones stay."""
        from georisk.writers.web.compare_map import onto_one_map, write_comparison

        move = onto_one_map(*(each.site for each in self._pair.findings))
        contours = [each._ground_above(LEVELS) for each in self._sides]
        return write_comparison(Path(folder), self._pair, contours, move)


def comparison_folder(a: Path, b: Path) -> Path:
    """Where a comparison goes unless the user says otherwise."""
    first, second = default_folder(a), default_folder(b)
    return first if first == second else first.with_name(f"{first.name}-vs-{second.name}")


def comparison_passages(comparison: Comparison) -> list[str | Rows]:
    pair = comparison._pair
    verdicts, left_out = pair.verdict_table()
    passages: list[str | Rows] = ["", *pair.titles(), "", verdicts, *left_out, "", *pair.conclusions()]
    passages += pair.notes()
    for title, sources, table in pair.change_tables():
        passages += ["", title, *filter(None, [sources]), table]
    return passages


def comparison_language(comparison: Comparison) -> Language:
    return comparison._pair.say


def comparison_warnings(comparison: Comparison) -> list[str]:
    return comparison._pair.warnings()
