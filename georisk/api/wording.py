"""Results in words, in the site's language, for the fronts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from georisk.api.assessment import Assessment
from georisk.language import Language as Language
from georisk.language import problem_lines
from georisk.writers import points
from georisk.writers import verdicts as words
from georisk.writers.summary import as_json as as_json
from georisk.writers.worked import Rows


@dataclass(frozen=True)
class Point:
    record: dict[str, Any]
    passages: list[str | Rows]


def language_of(result: Assessment) -> Language:
    return result._findings.site.language


def warnings_of(result: Assessment, *, with_social: bool = True) -> list[str]:
    findings = result._findings
    return problem_lines(findings.all_warnings if with_social else findings.warnings, language_of(result))


def verdicts_of(result: Assessment) -> Iterator[str | Rows]:
    summary, say = result._summary, language_of(result)
    about = {"name": summary["name"], "method": summary["method"], "count": summary["scenarios"]}
    yield from ("", say("{name} (method {method}, scenarios: {count})", **about), "")
    rows = [(each.who, each.risk, each.limit, each.word) for each in words.verdicts(summary, say)]
    yield Rows(words.verdict_headings(say), rows)
    yield from (
        "",
        words.conclusion(summary, say),
        *words.causes(summary, say),
        *words.conditions(summary, say),
    )


def points_of(
    result: Assessment, places: Sequence[tuple[float, float]], *, steps: bool, people: str
) -> Iterator[Point]:
    for x, y in places:
        record, found = result._explained(x, y, steps, people)
        yield Point(record, list(points.passages(record, found, steps, language_of(result))))
