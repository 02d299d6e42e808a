"""Replaced by `writers/conclusion.py`, which reads `Findings.verdicts`. Only the editor still calls this."""

import math
from dataclasses import dataclass
from typing import Any

from georisk.language import ENGLISH, Language
from georisk.messages import N

_MOST_LISTED = 5
_LEAST_SHARE = 0.01
_PEOPLE = {
    "workers": (N("Worker {id}"), N("The highest of {count} more workers"), N("Workers: none is given")),
    "residential": (
        N("Residents of {id}"),
        N("The highest of {count} more zones"),
        N("Residents: no zone is given"),
    ),
}
_RAISED = {
    "workers": N("The raised limit for workers holds only if: {conditions}."),
    "residents": N("The raised limit for residents holds only if: {conditions}."),
    "social": N("The raised limit for social risk holds only if: {conditions}."),
}


@dataclass(frozen=True)
class Verdict:
    who: str
    risk: str
    limit: str
    ok: bool | None
    word: str


def verdict_word(ok: bool | None, say: Language) -> str:
    return {True: say("passes"), False: say("FAILS"), None: say("not assessed")}[ok]


def people_names(say: Language) -> dict[str, str]:
    return {"workers": say("Workers"), "residents": say("Residents"), "social": say("Ten or more deaths")}


def verdict_headings(say: Language) -> tuple[str, ...]:
    return say("Who"), say("Risk a year"), say("Limit"), say("Verdict")


def verdicts(summary: dict[str, Any], say: Language = ENGLISH) -> list[Verdict]:
    return [
        *_worst(summary, "workers", say),
        *_worst(summary, "residential", say),
        _social(summary["social"], say),
    ]


def _social(social: dict[str, Any], say: Language) -> Verdict:
    if social["ok"] is None:
        return _unassessed(say("Ten or more deaths: no zone is given"), say)
    most = deaths(social["max_deaths"], say)
    return _verdict(say("Ten or more deaths (the worst accident kills {most})", most=most), social, say)


def deaths(count: float, say: Language) -> str:
    """Rounded down, so that 9.998 does not read as ten."""
    most = math.floor(count * 100 + 1e-6) / 100
    return say.number(most if most < 100 else round(most))


def _unassessed(who: str, say: Language) -> Verdict:
    return Verdict(who, "", "", None, verdict_word(None, say))


def _risk(entry: dict[str, Any]) -> float:
    return float(entry["individual_risk" if "id" in entry else "risk"])


def _verdict(who: str, entry: dict[str, Any], say: Language) -> Verdict:
    figures = say.risk(_risk(entry), entry["limit"]), say.risk(entry["limit"])
    return Verdict(who, *figures, entry["ok"], verdict_word(entry["ok"], say))


def _worst(summary: dict[str, Any], key: str, say: Language) -> list[Verdict]:
    one, several, if_none = _PEOPLE[key]
    if not summary[key]:
        return [_unassessed(say(if_none), say)]
    ranked = sorted(summary[key], key=_risk, reverse=True)
    rows = [_verdict(say(one, id=entry["id"]), entry, say) for entry in ranked[:_MOST_LISTED]]
    for ok in (False, True):
        if rest := [entry for entry in ranked[_MOST_LISTED:] if entry["ok"] is ok]:
            who = say(several, count=len(rest)) if rest[1:] else say(one, id=rest[0]["id"])
            rows.append(_verdict(who, rest[0], say))
    return rows


def conclusion(summary: dict[str, Any], say: Language = ENGLISH) -> str:
    if all(limit["lawful"] for limit in summary["limits"].values()):
        return _outcome(summary, say)
    caveat = say("The site file sets a limit above what Law 123-FZ allows, so this is no verdict by the law.")
    return f"{_outcome(summary, say)} {caveat}"


def _outcome(summary: dict[str, Any], say: Language) -> str:
    workers, zones = ([entry["ok"] for entry in summary[key]] for key in _PEOPLE)
    if not workers and not zones:
        return say("No limit was assessed: the site has no workers and no residential zones.")
    if summary["ok"] and not workers:
        return say("No assessed limit is exceeded, but the site has no workers.")
    if summary["ok"] and not zones:
        return say("No assessed limit is exceeded, but the site has no residential zones.")
    if summary["ok"]:
        return say("Every limit is met.")
    failures = {
        say("{failing} of {all} workers", failing=workers.count(False), all=len(workers)): not all(workers),
        say("{failing} of {all} residential zones", failing=zones.count(False), all=len(zones)): not all(
            zones
        ),
        say("social risk"): summary["social"]["ok"] is False,
    }
    whom = say(" and for ").join(who for who, fails in failures.items() if fails)
    return say("The limit is exceeded for {whom}.", whom=whom)


def shares(causes: list[dict[str, Any]], total: float, say: Language) -> str:
    """Such as "T1 (62 %), P2 (30 %)"."""
    shown = causes[:1] + [each for each in causes[1:] if each["risk"] >= _LEAST_SHARE * total]
    return ", ".join(f"{each['source']} ({say.number(100 * each['risk'] / total, 2)} %)" for each in shown)


def causes(summary: dict[str, Any], say: Language = ENGLISH) -> list[str]:
    """For each limit that is exceeded, what adds most to its worst case."""
    lines = []
    for key, (one, _, _) in _PEOPLE.items():
        if failing := [entry for entry in summary[key] if not entry["ok"]]:
            worst = max(failing, key=_risk)
            lines.append((say(one, id=worst["id"]), worst))
    if summary["social"]["ok"] is False:
        lines.append((say("Ten or more deaths"), summary["social"]))
    return [
        say(
            "{who}: the main sources are {sources}.",
            who=who,
            sources=shares(entry["causes"], _risk(entry), say),
        )
        for who, entry in lines
    ]


def _buildings(summary: dict[str, Any], say: Language) -> list[str]:
    """The law limits the risk to a building's workers, and not that in its rooms."""
    lines = []
    ranked = sorted(summary["buildings"], key=lambda entry: -entry["potential_risk"])
    for entry in ranked[:_MOST_LISTED]:
        room = max(entry["rooms"], key=lambda each: each["potential_risk"])
        figures = {"risk": say.risk(room["potential_risk"]), "outdoor": say.risk(entry["outdoor_risk"])}
        lines.append(
            say(
                'Building "{id}": the potential risk is up to {risk} a year, in "{room}", with {outdoor} '
                "from outdoors.",
                id=entry["id"],
                room=room["id"],
                **figures,
            )
        )
    if more := len(ranked[_MOST_LISTED:]):
        lines.append(say("Buildings with less risk: {count}.", count=more))
    if summary["burning_objects"]:
        lines.append(say("Burning objects give zones only, and add nothing to any risk or verdict."))
    return lines


def conditions(summary: dict[str, Any], say: Language = ENGLISH) -> list[str]:
    """Remarks on buildings, and what must be true for each raised limit and for the figures to hold."""
    lines = _buildings(summary, say)
    lines += [
        say(_RAISED[people], conditions=say.message(limit["conditions"]))
        for people, limit in summary["limits"].items()
        if limit["conditions"]
    ]
    if section := summary["social"]["section"]:
        lines.append(say('The social risk is that of the worst section, "{section}".', section=section))
    if settings := ", ".join(each["setting"] for each in summary["unconfirmed"]):
        lines.append(say("Unconfirmed values used: {settings}.", settings=settings))
    return lines
