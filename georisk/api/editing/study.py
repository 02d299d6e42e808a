"""One state of a draft, worked out stage by stage by the same code as `georisk check` and `georisk run`."""

import hashlib
import tomllib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pyproj.exceptions import ProjError

from georisk.api.assessment import LEVELS, Assessment, assess
from georisk.api.editing.chart import Chart, Place
from georisk.api.editing.draft import Draft
from georisk.api.editing.faults import Fault, faults_of, lines_of
from georisk.api.editing.plans import Underlay, plan_file, read_underlay, stamp_of
from georisk.api.editing.shapes import Shape, layer_shapes
from georisk.errors import GeoriskError, Problem, SiteError
from georisk.messages import reason
from georisk.readers.files import local_path
from georisk.readers.gis.systems import SiteSystem
from georisk.readers.inbox import Inbox, Row
from georisk.readers.site_file import read_tables
from georisk.site.equipment.item_events import events_of
from georisk.site.frame import Frame
from georisk.site.model import Site
from georisk.writers import conclusion as words
from georisk.writers import points
from georisk.writers.colours import hex_colours
from georisk.writers.labels import scenario_name
from georisk.writers.worked import Rows

_MOST_EXPLAINED = 6


class SupersededError(Exception):
    """Ends work on a draft that has changed since."""


@dataclass(frozen=True)
class ShownVerdicts:
    ok: bool | None
    """None where nobody is assessed."""
    conclusion: str
    about: str
    rows: list[words.VerdictRow]
    notes: list[str]
    warnings: list[str]
    homes: dict[str, bool]


@dataclass(frozen=True)
class Explanation:
    risk: str
    place: str
    rows: list[tuple[str, str, str]]
    """A scenario, what it does there, and its risk."""
    working: Callable[[], list[str | Rows]]


@dataclass(frozen=True, eq=False)
class Layers:
    """The items that come from other files."""

    key: str
    rows: list[Row]
    shapes: list[Shape]


class Study:
    """Its stages and `explain` must run in one thread at a time. Any thread may read it, or cancel it."""

    def __init__(self, draft: Draft, last: "Study | None" = None) -> None:
        self._text, self._file, self._tables, self.say = draft.text, draft.file, draft.tables, draft.say
        self._is_cancelled = False
        self._stamps = {path: stamp_of(path) for path in self._named_files()}
        self._site: Site | None = None
        self._result: Assessment | None = None
        # What does not depend on the result stays on the map until this study has its own.
        self.chart: Chart | None = last.chart if last else None
        self.layers: Layers = last.layers if last else Layers("", [], [])
        self.underlay: Underlay | None = last.underlay if last else None
        self.is_read = False
        self.faults: list[Fault] = []
        self.verdicts: ShownVerdicts | None = None
        self.contours: list[Shape] | None = None

    @property
    def stages(self) -> tuple[Callable[[], None], ...]:
        return self._read, self._judge, self._trace

    @property
    def is_outdated(self) -> bool:
        """Whether a layer, the plan or the weather has changed on the disk."""
        return any(stamp_of(path) != stamp for path, stamp in list(self._stamps.items()))

    def cancel(self) -> None:
        self._is_cancelled = True

    def progress(self, stage: str = "", done: int = 0, total: int = 0) -> None:
        if self._is_cancelled:
            raise SupersededError

    def run(self, stage: Callable[[], None]) -> None:
        self.progress()
        try:
            if not self.faults:
                stage()
        except SiteError as error:
            self.fail(*error.problems)
        except GeoriskError as error:
            self.fail(Problem("", "", reason(error)))

    def fail(self, *problems: Problem) -> None:
        self.verdicts = self._result = None
        self.faults = [*self.faults, *faults_of(problems, self._tables, self.say)]
        self.is_read = True

    def site_apart(self) -> Site:
        """The same site, for long work in another thread."""
        return self._site_of(Inbox(self._file.parent))

    def explain(self, place: Place) -> Explanation | None:
        """At a point in the site's crs."""
        if self._result is None:
            return None
        say, (record, found) = self.say, self._result._explained(place[0], place[1], False, "anyone")
        rows = [
            (scenario_name(each.scenario, say), points.exposure(each, say), say.risk(each.risk_per_year))
            for each in found[:_MOST_EXPLAINED]
        ]
        if rest := found[_MOST_EXPLAINED:]:
            total = sum(each.risk_per_year for each in rest)
            rows.append((say("{count} more", count=len(rest)), "", say.risk(total)))
        return Explanation(
            say("Potential risk {risk} a year", risk=say.risk(record["risk"])),
            say.listed([say.localised(f"{each:.12g}") for each in place]),
            rows,
            lambda: list(points.passages(record, found, True, say)),
        )

    def events_of(self, name: str) -> dict[str, str]:
        """Those that the tables give an item of equipment, with their words."""
        site = self._site
        return {
            event.name: self.say.term(event.name)
            for item in (site.equipment if site else ())
            if site and item.id == name
            for substance in [site.substances[item.substance]]
            for event in events_of(item, substance, item.state(substance, site.climate), site.edition)
        }

    def _named_files(self) -> Iterator[Path]:
        layers = self._tables.get("layer")
        for layer in layers if isinstance(layers, list) else ():
            if isinstance(layer, dict) and isinstance(layer.get("path"), str):
                yield local_path(layer["path"], Inbox(self._file.parent))
        yield from filter(None, [plan_file(self._tables, self._file)])

    def _site_of(self, inbox: Inbox, on_placed: Any = None) -> Site:
        tables = tomllib.loads(self._text)
        if isinstance(tables.get("plan"), dict):
            # It changes no figure, and a large scan takes longer to read than the site to assess.
            del tables["plan"]
        return read_tables(tables, self._file, inbox, on_placed=on_placed)

    def _read(self) -> None:
        inbox = Inbox(self._file.parent)
        try:
            self._site = self._site_of(inbox, lambda *placed: self._draw(inbox, *placed))
        finally:
            paths = (self._file.parent / name for name in inbox.hashes)
            self._stamps = {path: stamp_of(path) for path in paths} | self._stamps
        self.is_read = True

    def _draw(self, inbox: Inbox, rows: list[Row], system: SiteSystem, frame: Frame | None) -> None:
        try:
            chart = Chart.of(frame, system, self._tables)
        except (GeoriskError, ProjError):
            chart = None
        theirs = [row for row in rows if row.origin.file != self._file.name]
        # The rows are in the frame's metres, and a frame in degrees follows the equipment.
        ground = frame and [frame.projection]
        said = [self._tables.get("layer"), inbox.hashes, chart and chart.system, ground, len(theirs)]
        key = hashlib.sha256(repr(said).encode()).hexdigest()
        if key != self.layers.key or any(row.is_cell for row in theirs):
            self.layers = Layers(key, theirs, layer_shapes(theirs, chart) if chart and frame else [])
        has_a_plan = isinstance(self._tables.get("plan"), dict)
        underlay = (
            read_underlay(self._tables, self._file, system, chart, self.underlay)
            if chart and has_a_plan
            else None
        )
        inbox.errors += underlay.problems if underlay else ()
        self.chart, self.underlay = chart, underlay

    def _judge(self) -> None:
        assert self._site is not None
        result, say = assess(self._site, progress=self.progress), self.say
        findings = result._findings
        verdicts = findings.verdicts
        warnings = *(self.underlay.warnings if self.underlay else ()), *findings.all_warnings
        self._result, self.verdicts = (
            result,
            ShownVerdicts(
                verdicts.ok if verdicts.is_assessed else None,
                words.conclusion(verdicts, say),
                say(
                    "{method}; scenarios: {count}",
                    method=self._site.edition.name,
                    count=len(findings.scenarios),
                ),
                words.verdict_rows(verdicts, say),
                [*words.main_sources(findings, say), *words.remarks(findings, say)],
                lines_of(warnings, say),
                {each.id: each.ok for each in verdicts.residents},
            ),
        )

    def _trace(self) -> None:
        assert self._result is not None
        assert self.chart is not None
        found = self._result._ground_above(LEVELS)
        self.contours = [
            outline | {"name": self.say.risk(level), "colour": colour}
            for (level, ground), colour in zip(found.items(), hex_colours(list(found)), strict=True)
            if (outline := self.chart.outline(ground, is_large=True))
        ]
