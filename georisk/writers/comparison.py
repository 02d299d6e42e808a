"""Two sites side by side, as `comparison.json` and in words."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from georisk.language import Language, problem_lines
from georisk.messages import N
from georisk.risk.changes import Parts, home_parts, social_parts, worker_parts
from georisk.risk.findings import Findings
from georisk.version import __version__
from georisk.writers.labels import scenario_name
from georisk.writers.summary import FORMAT
from georisk.writers.verdicts import conclusion, conditions, verdict_word
from georisk.writers.worked import Rows

SIDES = ("a", "b")

_CHANGES_LISTED = 8
_SOURCES_NAMED = 3
_MOST_ROWS = 8
_MOST_EXPLAINED = 3
# Sums that differ by less than this share differ by rounding alone.
_SAME = 1e-9
# Each site's tables are true to 0.1 %, so a scenario's smaller change may be theirs alone.
_TABLED = 0.002
_ABOUT = ("name", "method", "crs", "scenarios", "ok", "warnings", "limits", "unconfirmed", "inputs")
_PEOPLE = {
    "workers": (N("Worker {id}"), N("Workers: none is given")),
    "residential": (N("Residents of {id}"), N("Residents: no zone is given")),
}

Entry = dict[str, Any]


@dataclass(frozen=True)
class Pair:
    findings: tuple[Findings, Findings]
    summaries: tuple[dict[str, Any], dict[str, Any]]

    @property
    def say(self) -> Language:
        return self.findings[0].site.language

    @cached_property
    def record(self) -> dict[str, Any]:
        found: dict[str, Any] = {"format": FORMAT}
        for side, summary in zip(SIDES, self.summaries, strict=True):
            found[side] = {key: summary[key] for key in _ABOUT}
        for key, parts_of in ("workers", worker_parts), ("residential", home_parts):
            verdicts = [{each["id"]: each for each in summary[key]} for summary in self.summaries]
            parts = [parts_of(each) for each in self.findings]
            found[key] = [
                {"id": id_}
                | self._entry([each.get(id_) for each in verdicts], [each.get(id_, {}) for each in parts])
                for id_ in verdicts[0] | verdicts[1]
            ]
        social = [each["social"] if each["residential"] else None for each in self.summaries]
        found["social"] = self._entry(social, [social_parts(each) for each in self.findings])
        return found | {"version": __version__}

    def _entry(self, verdicts: list[Entry | None], parts: list[Parts]) -> Entry:
        """A verdict that only one site has is no change in risk, and so has no causes."""
        entry: Entry = {side: each and _verdict(each) for side, each in zip(SIDES, verdicts, strict=True)}
        if None in verdicts:
            return entry | {"change": None, "scenarios": [], "sources": [], "rest": None}
        risks = {key: (parts[0].get(key, 0.0), parts[1].get(key, 0.0)) for key in parts[0] | parts[1]}
        changes = {key: b - a for key, (a, b) in risks.items() if abs(b - a) > _TABLED * max(a, b)}
        listed = sorted(changes, key=lambda key: -abs(changes[key]))[:_CHANGES_LISTED]
        by_source: dict[str, float] = defaultdict(float)
        for key, each in changes.items():
            by_source[self._names[key][0]] += each
        a, b = (entry[side]["risk"] for side in SIDES)
        change = b - a if abs(b - a) > _SAME * max(a, b) else 0.0
        return entry | {
            "change": change,
            "scenarios": [
                {key[0]: key[1], "source": self._names[key][0], "a": a, "b": b, "change": b - a}
                for key in listed
                for a, b in [risks[key]]
            ],
            "rest": change - sum(changes[key] for key in listed),
            "sources": [
                {"source": source, "change": each}
                for source, each in sorted(by_source.items(), key=lambda pair: -abs(pair[1]))[:_SOURCES_NAMED]
            ],
        }

    @cached_property
    def _names(self) -> dict[tuple[str, str], tuple[str, str]]:
        """The source of each part, and what the part is called."""
        say = self.say
        names: dict[tuple[str, str], tuple[str, str]] = {}
        for findings in self.findings:
            names |= {
                ("scenario", each.id): (each.source, scenario_name(each, say)) for each in findings.scenarios
            }
            for id_, room in findings.rooms.items():
                names["room", id_] = room.building, say("Fires in room {id}", id=id_)
        return names

    def titles(self) -> list[str]:
        return [
            self.say(
                "{name} (method {method}, scenarios: {count})",
                name=f"{side.upper()}: {summary['name']}",
                method=summary["method"],
                count=summary["scenarios"],
            )
            for side, summary in zip(SIDES, self.summaries, strict=True)
        ]

    def conclusions(self) -> list[str]:
        return self.by_side([[conclusion(each, self.say)] for each in self.summaries])

    def notes(self) -> list[str]:
        return self.by_side([conditions(each, self.say) for each in self.summaries])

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
            changed = [each for each in entries if each[1]["change"] or each[1]["scenarios"]]
            for who, entry in changed[:_MOST_EXPLAINED]:
                rows = [
                    (self._names[next(iter(each.items()))][1], each["a"], each["b"], each["change"])
                    for each in entry["scenarios"]
                ]
                a, b = (entry[side]["risk"] for side in SIDES)
                rest_a, rest_b = (
                    _rounded(max(whole - sum(each[side] for each in entry["scenarios"]), 0.0), whole)
                    for side, whole in zip(SIDES, (a, b), strict=True)
                )
                rows.append((say("The rest"), rest_a, rest_b, _rounded(entry["rest"], max(a, b))))
                rows.append((say("In all"), a, b, entry["change"]))
                cells = [
                    (name, say.risk(a), say.risk(b), _signed(change, say)) for name, a, b, change in rows
                ]
                sources = [f"{each['source']} ({_signed(each['change'], say)})" for each in entry["sources"]]
                yield (
                    say("{who}: what accounts for the change", who=who),
                    say("By source: {sources}.", sources=say.listed(sources)) if sources else "",
                    Rows([say("Scenario"), "A", "B", say("Change")], cells),
                )

    def _groups(self) -> Iterator[list[tuple[str, Entry]]]:
        """Workers, zones and the social risk, each with its name."""
        say, nobody = self.say, self._entry([None, None], [])
        for key, (one, if_none) in _PEOPLE.items():
            entries = sorted(self.record[key], key=_weight, reverse=True)
            yield [(say(one, id=each["id"]), each) for each in entries] or [(say(if_none), nobody)]
        yield [(say("Ten or more deaths"), self.record["social"])]

    def _row(self, who: str, entry: Entry) -> list[str]:
        say, cells = self.say, [who]
        for each in (entry[side] for side in SIDES):
            cells += [
                say.risk(each["risk"], each["limit"]) if each else "",
                verdict_word(each and each["ok"], say),
            ]
        limits = dict.fromkeys(say.risk(entry[side]["limit"]) for side in SIDES if entry[side])
        return [*cells, " / ".join(limits), "" if entry["change"] is None else _signed(entry["change"], say)]


def _verdict(entry: Entry) -> Entry:
    kept: Entry = {key: entry[key] for key in ("limit", "ok", "at", "max_deaths") if key in entry}
    return {"risk": entry["individual_risk" if "id" in entry else "risk"], **kept}


def _weight(entry: Entry) -> tuple[bool, bool, float]:
    """First the verdicts that turn, then those that only one site has, and each by its highest risk."""
    found = [entry[side] for side in SIDES if entry[side]]
    return (
        len({each["ok"] for each in found}) > 1,
        len(found) < len(SIDES),
        max(each["risk"] for each in found),
    )


def _rounded(remainder: float, whole: float) -> float:
    """Each scenario is tabled by itself here, so their sum may miss the verdict's risk by a trace."""
    return remainder if abs(remainder) > _SAME * whole else 0.0


def _signed(change: float, say: Language) -> str:
    return f"{'+' * (change > 0)}{say.power(change)}"
