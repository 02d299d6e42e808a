"""Results in words, in the site's language, for the fronts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from georisk.api.assessment import Assessment
from georisk.language import Language as Language
from georisk.language import problem_lines
from georisk.writers import conclusion as words
from georisk.writers import points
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
    findings, say = result._findings, language_of(result)
    site, verdicts = findings.site, findings.verdicts
    about = {"name": site.name, "method": site.edition.name, "count": len(findings.scenarios)}
    yield from ("", say("{name} (method {method}, scenarios: {count})", **about), "")
    yield from (words.verdict_table(verdicts, say), "", words.conclusion(verdicts, say))
    yield from (*words.main_sources(findings, say), *words.remarks(findings, say))


def points_of(
    result: Assessment, places: Sequence[tuple[float, float]], *, steps: bool, people: str
) -> Iterator[Point]:
    say = language_of(result)
    for x, y in places:
        record, found = result._explained(x, y, steps, people)
        yield Point(record, list(points.passages(record, found, steps, say)))
