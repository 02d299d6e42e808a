"""Two sites side by side, as `comparison.json` and in words."""

from collections.abc import Iterator
from functools import cached_property

from georisk.language import Language, problem_lines
from georisk.risk.changes import SAME, PartKey, VerdictChange, verdict_changes
from georisk.risk.findings import Findings
from georisk.risk.verdicts import SocialVerdict, Verdict, ZoneVerdict
from georisk.site.model import Site
from georisk.version import __version__
from georisk.writers.conclusion import LIMIT_WORDS, conclusion, remarks, verdict_word
from georisk.writers.labels import scenario_name
from georisk.writers.summary import (
    FORMAT,
    Record,
    inputs_record,
    limits_record,
    outcome_record,
    place_of,
    unconfirmed_records,
    verdict_record,
)
from georisk.writers.worked import Rows

SIDES = ("a", "b")

_MOST_ROWS = 8
_MOST_EXPLAINED = 3


class Pair:
    def __init__(self, a: Findings, b: Findings) -> None:
        self.findings, self.verdicts = (a, b), (a.verdicts, b.verdicts)
        self.say = a.site.language

    @cached_property
    def changes(self) -> dict[str, list[VerdictChange]]:
        return verdict_changes(*self.findings)

    @cached_property
    def record(self) -> Record:
        found: Record = {"format": FORMAT}
        for side, each in zip(SIDES, self.findings, strict=True):
            found[side] = outcome_record(each) | {
                "limits": limits_record(each),
                "unconfirmed": unconfirmed_records(each),
                "inputs": inputs_record(each.site),
            }
        for key, name in ("workers", "workers"), ("residential", "residents"):
            found[key] = [{"id": each.id} | self._entry(each) for each in self.changes[name]]
        (social,) = self.changes["social"] or [VerdictChange("")]
        return found | {"social": self._entry(social), "version": __version__}

    def _entry(self, change: VerdictChange) -> Record:
        sides = zip(SIDES, change.sides, self.findings, strict=True)
        entry: Record = {side: each and _verdict(each, findings.site) for side, each, findings in sides}
        if change.per_year is None:
            return entry | {"change": None, "scenarios": [], "sources": [], "rest": None}
        return entry | {
            "change": change.per_year,
            "scenarios": [
                {each.key[0]: each.key[1], "source": each.source}
                | {"a": each.a_per_year, "b": each.b_per_year, "change": each.per_year}
                for each in change.parts
            ],
            "rest": change.rest_per_year,
            "sources": [{"source": source, "change": each} for source, each in change.sources],
        }

    @cached_property
    def _names(self) -> dict[PartKey, str]:
        names: dict[PartKey, str] = {}
        for findings in self.findings:
            names |= {("scenario", each.id): scenario_name(each, self.say) for each in findings.scenarios}
            names |= {("room", id_): self.say("Fires in room {id}", id=id_) for id_ in findings.rooms}
        return names

    def titles(self) -> list[str]:
        return [
            self.say(
                "{name} (method {method}, scenarios: {count})",
                name=f"{side.upper()}: {each.site.name}",
                method=each.site.edition.name,
                count=len(each.scenarios),
            )
            for side, each in zip(SIDES, self.findings, strict=True)
        ]

    def conclusions(self) -> list[str]:
        return self.by_side([[conclusion(each, self.say)] for each in self.verdicts])

    def notes(self) -> list[str]:
        return self.by_side([remarks(each, self.say) for each in self.findings])

    def warnings(self) -> list[str]:
        return self.by_side([problem_lines(each.all_warnings, self.say) for each in self.findings])

    @staticmethod
    def by_side(lines: list[list[str]]) -> list[str]:
        """A line that both have is given once."""
        a, b = lines
        owners = dict.fromkeys(a, "A") | {line: "A, B" if line in a else "B" for line in b}
        return [f"{owner}: {line}" for line, owner in owners.items()]

    def verdict_table(self) -> tuple[Rows, list[str]]:
        """With a line on the rows that are left out, if any are."""
        say, rows, left_out = self.say, [], 0
        for entries in self._groups():
            rows += [self._row(who, entry) for who, entry in entries[:_MOST_ROWS]]
            left_out += len(entries[_MOST_ROWS:])
        headings = [say("Who"), "A", "", "B", "", say("Limit"), say("Change")]
        more = say("The other verdicts ({count}) are in comparison.json.", count=left_out)
        return Rows(headings, rows), [more] * bool(left_out)

    def change_tables(self) -> Iterator[tuple[str, str, Rows]]:
        """For the verdicts that matter most: a title, the sources that change most, and the scenarios."""
        say = self.say
        for entries in self._groups():
            changed = [(who, change) for who, change in entries if change.per_year or change.parts]
            for who, change in changed[:_MOST_EXPLAINED]:
                sources = [f"{source} ({_signed(each, say)})" for source, each in change.sources]
                yield (
                    say("{who}: what accounts for the change", who=who),
                    say("By source: {sources}.", sources=say.listed(sources)) if sources else "",
                    self._part_table(change),
                )

    def _part_table(self, change: VerdictChange) -> Rows:
        say, parts = self.say, change.parts
        a, b = (each.risk_per_year for each in change.sides if each)
        rest_a = _rounded(max(a - sum(each.a_per_year for each in parts), 0.0), a)
        rest_b = _rounded(max(b - sum(each.b_per_year for each in parts), 0.0), b)
        rows = [
            *((self._names[each.key], each.a_per_year, each.b_per_year, each.per_year) for each in parts),
            (say("The rest"), rest_a, rest_b, _rounded(change.rest_per_year or 0.0, max(a, b))),
            (say("In all"), a, b, change.per_year),
        ]
        cells = [(name, say.risk(old), say.risk(new), _signed(by, say)) for name, old, new, by in rows]
        return Rows([say("Scenario"), "A", "B", say("Change")], cells)

    def _groups(self) -> Iterator[list[tuple[str, VerdictChange]]]:
        """The changes under each limit, each with its name."""
        say = self.say
        for name, changes in self.changes.items():
            words, ranked = LIMIT_WORDS[name], sorted(changes, key=_weight, reverse=True)
            named = [(say(words.one, id=each.id), each) for each in ranked]
            yield named or [(say(words.if_none), VerdictChange(""))]

    def _row(self, who: str, change: VerdictChange) -> list[str]:
        say, cells = self.say, [who]
        for each in change.sides:
            cells += [
                say.risk(each.risk_per_year, each.limit.per_year) if each else "",
                verdict_word(each.ok if each else None, say),
            ]
        limits = dict.fromkeys(say.risk(each.limit.per_year) for each in change.sides if each)
        return [*cells, " / ".join(limits), _signed(change.per_year, say)]


def _verdict(verdict: Verdict, site: Site) -> Record:
    record = {"risk": verdict.risk_per_year, **verdict_record(verdict)}
    if isinstance(verdict, ZoneVerdict):
        record["at"] = place_of(verdict.peak, site)
    if isinstance(verdict, SocialVerdict):
        record["max_deaths"] = verdict.found.max_deaths
    return record


def _weight(change: VerdictChange) -> tuple[bool, bool, float]:
    """First the verdicts that turn, then those that only one site has, and each by its highest risk."""
    found = [each for each in change.sides if each]
    turns = len({each.ok for each in found}) > 1
    return turns, len(found) < len(SIDES), max(each.risk_per_year for each in found)


def _rounded(remainder: float, whole: float) -> float:
    """Each scenario is tabled by itself here, so their sum may miss the verdict's risk by a trace."""
    return remainder if abs(remainder) > SAME * whole else 0.0


def _signed(change: float | None, say: Language) -> str:
    return "" if change is None else f"{'+' * (change > 0)}{say.power(change)}"
