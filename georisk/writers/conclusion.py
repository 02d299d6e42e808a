"""The verdicts in plain words, for the terminal, the editor, the maps and the report."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from operator import attrgetter

from georisk.language import ENGLISH, Language
from georisk.messages import N
from georisk.risk.causes import Causes
from georisk.risk.findings import Findings
from georisk.risk.verdicts import SocialVerdict, Verdict, Verdicts
from georisk.writers.worked import Rows

CAUSES_NAMED = 3

_MOST_LISTED = 5
_LEAST_SHARE = 0.01
_RISK = attrgetter("risk_per_year")


@dataclass(frozen=True)
class LimitWords:
    """Templates for those whom one limit protects."""

    everyone: str
    one: str
    if_none: str
    failing: str
    raised: str
    the_rest: str = ""


LIMIT_WORDS = {
    "workers": LimitWords(
        everyone=N("Workers"),
        one=N("Worker {id}"),
        if_none=N("Workers: none is given"),
        failing=N("{failing} of {all} workers"),
        raised=N("The raised limit for workers holds only if: {conditions}."),
        the_rest=N("The highest of {count} more workers"),
    ),
    "residents": LimitWords(
        everyone=N("Residents"),
        one=N("Residents of {id}"),
        if_none=N("Residents: no zone is given"),
        failing=N("{failing} of {all} residential zones"),
        raised=N("The raised limit for residents holds only if: {conditions}."),
        the_rest=N("The highest of {count} more zones"),
    ),
    "social": LimitWords(
        everyone=N("Ten or more deaths"),
        one=N("Ten or more deaths"),
        if_none=N("Ten or more deaths: no zone is given"),
        failing=N("social risk"),
        raised=N("The raised limit for social risk holds only if: {conditions}."),
    ),
}


@dataclass(frozen=True)
class VerdictRow:
    who: str
    risk: str
    limit: str
    ok: bool | None
    word: str


def verdict_word(ok: bool | None, say: Language) -> str:
    return {True: say("passes"), False: say("FAILS"), None: say("not assessed")}[ok]


def verdict_headings(say: Language) -> tuple[str, ...]:
    return say("Who"), say("Risk a year"), say("Limit"), say("Verdict")


def verdict_rows(verdicts: Verdicts, say: Language = ENGLISH) -> list[VerdictRow]:
    """The highest risks under each limit."""
    return [row for name, held in verdicts.by_limit.items() for row in _worst(held, LIMIT_WORDS[name], say)]


def verdict_table(verdicts: Verdicts, say: Language) -> Rows:
    rows = [(each.who, each.risk, each.limit, each.word) for each in verdict_rows(verdicts, say)]
    return Rows(verdict_headings(say), rows)


def deaths(count: float, say: Language) -> str:
    """Rounded down, so that 9.998 does not read as ten."""
    most = math.floor(count * 100 + 1e-6) / 100
    return say.number(most if most < 100 else round(most))


def _worst(held: Sequence[Verdict], words: LimitWords, say: Language) -> list[VerdictRow]:
    if not held:
        return [VerdictRow(say(words.if_none), "", "", None, verdict_word(None, say))]
    ranked = sorted(held, key=_RISK, reverse=True)
    rows = [_row(_who(each, words, say), each, say) for each in ranked[:_MOST_LISTED]]
    for ok in dict.fromkeys(each.ok for each in ranked[_MOST_LISTED:]):
        rest = [each for each in ranked[_MOST_LISTED:] if each.ok is ok]
        who = say(words.the_rest, count=len(rest)) if rest[1:] else _who(rest[0], words, say)
        rows.append(_row(who, rest[0], say))
    return rows


def _who(verdict: Verdict, words: LimitWords, say: Language) -> str:
    if isinstance(verdict, SocialVerdict):
        most = deaths(verdict.found.max_deaths, say)
        return say("Ten or more deaths (the worst accident kills {most})", most=most)
    return say(words.one, id=verdict.id)


def _row(who: str, verdict: Verdict, say: Language) -> VerdictRow:
    limit = verdict.limit.per_year
    figures = say.risk(verdict.risk_per_year, limit), say.risk(limit)
    return VerdictRow(who, *figures, verdict.ok, verdict_word(verdict.ok, say))


def conclusion(verdicts: Verdicts, say: Language = ENGLISH) -> str:
    if verdicts.is_lawful:
        return _outcome(verdicts, say)
    caveat = say("The site file sets a limit above what Law 123-FZ allows, so this is no verdict by the law.")
    return f"{_outcome(verdicts, say)} {caveat}"


def _outcome(verdicts: Verdicts, say: Language) -> str:
    if failing := verdicts.failing:
        whom = say(" and for ").join(
            say(LIMIT_WORDS[name].failing, failing=len(held), all=len(verdicts.by_limit[name]))
            for name, held in failing.items()
        )
        return say("The limit is exceeded for {whom}.", whom=whom)
    if not verdicts.is_assessed:
        return say("No limit was assessed: the site has no workers and no residential zones.")
    if not verdicts.workers:
        return say("No assessed limit is exceeded, but the site has no workers.")
    if not verdicts.residents:
        return say("No assessed limit is exceeded, but the site has no residential zones.")
    return say("Every limit is met.")


def shares(causes: Causes, total: float, say: Language) -> str:
    """Such as "T1 (62 %), P2 (30 %)"."""
    return ", ".join(
        f"{source} ({say.number(100 * risk / total, 2)} %)"
        for rank, (source, risk) in enumerate(islice(causes.items(), CAUSES_NAMED))
        if not rank or risk >= _LEAST_SHARE * total
    )


def main_sources(findings: Findings, say: Language = ENGLISH) -> list[str]:
    """For each limit that is exceeded, what adds most to its worst case."""
    worst = {name: max(held, key=_RISK) for name, held in findings.verdicts.failing.items()}
    return [
        say(
            "{who}: the main sources are {sources}.",
            who=say(LIMIT_WORDS[name].one, id=each.id),
            sources=shares(findings.failure_causes[each], each.risk_per_year, say),
        )
        for name, each in worst.items()
    ]


def remarks(findings: Findings, say: Language = ENGLISH) -> list[str]:
    """On buildings and burning objects, and then the `conditions`."""
    return [*_buildings(findings, say), *conditions(findings, say)]


def _buildings(findings: Findings, say: Language) -> list[str]:
    """The law limits the risk to a building's workers, and not that in its rooms."""
    ranked = sorted(
        (max(each.rooms, key=_RISK) for each in findings.buildings.values()), key=_RISK, reverse=True
    )
    lines = [
        say(
            'Building "{id}": the potential risk is up to {risk} a year, in "{room}", with {outdoor} '
            "from outdoors.",
            id=room.building,
            room=room.inside.room.id,
            risk=say.risk(room.risk_per_year),
            outdoor=say.risk(room.outdoor_risk_per_year),
        )
        for room in ranked[:_MOST_LISTED]
    ]
    if more := len(ranked[_MOST_LISTED:]):
        lines.append(say("Buildings with less risk: {count}.", count=more))
    if findings.site.burning_objects:
        lines.append(say("Burning objects give zones only, and add nothing to any risk or verdict."))
    return lines


def conditions(findings: Findings, say: Language = ENGLISH) -> list[str]:
    """What must be true for each raised limit and for the figures to hold."""
    lines = [
        say(LIMIT_WORDS[name].raised, conditions=limit.conditions)
        for name, limit in findings.limits.items()
        if limit.conditions
    ]
    if section := findings.social and findings.social.section:
        lines.append(say('The social risk is that of the worst section, "{section}".', section=section))
    if settings := "; ".join(say.message(each.quantity) for each in findings.unconfirmed):
        lines.append(say("Unconfirmed values used: {settings}.", settings=settings))
    return lines
