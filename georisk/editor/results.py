"""The verdicts, or what stands in their way; and the risk at a point."""

from nicegui import background_tasks, ui

from georisk.api.editing.study import Explanation, ShownVerdicts
from georisk.editor.session import News
from georisk.editor.view import View, button, icon_button
from georisk.errors import GeoriskError

_MOST_LISTED = 30
_LOOK = {True: "passes", False: "fails", None: "unassessed"}


class Results:
    def __init__(self, view: View) -> None:
        self._view = view
        self._point: list[float] | None = None
        self._shown: object = None
        self._verdicts = ui.element("div").classes("verdicts")
        self._at = ui.element("div").classes("at")
        self._warnings = ui.element("div").classes("warnings")

    def show(self, news: News) -> None:
        study, say = self._view.session.study, self._view.say
        if study.verdicts and study.verdicts is self._shown:
            return
        self._shown = study.verdicts
        self._warnings.clear()
        with self._verdicts.clear():
            if study.faults:
                self._show_faults()
            elif study.verdicts:
                self._show_verdicts(study.verdicts)
            else:
                with ui.element("div").classes("banner working"):
                    ui.spinner(size="sm")
                    ui.label(say("Calculating…"))
        self.explain(self._point)

    def explain(self, point: list[float] | None) -> None:
        """In the site's crs. It is explained again after each change."""
        self._point = point
        self._at.clear()
        if point is None:
            self._view.call("mark", None)
        if self._view.session.study.verdicts is None:
            return
        if point is None:
            with self._at:
                ui.label(self._view.say("Click the map to see the risk at a point.")).classes("faint")
        else:
            background_tasks.create(self._explain(point))

    def _show_faults(self) -> None:
        view, faults = self._view, self._view.session.study.faults
        ui.label(view.say("No verdict yet. Put these right:")).classes("banner unfinished")
        for fault in faults[:_MOST_LISTED]:
            line = ui.label(fault.line).classes("fault")
            if fault.table is not None:
                line.classes("link").on("click", lambda table=fault.table: view.select(table))
        if rest := faults[_MOST_LISTED:]:
            ui.label(view.say("{count} more", count=len(rest))).classes("faint")

    def _show_verdicts(self, verdicts: ShownVerdicts) -> None:
        say = self._view.say
        ui.label(verdicts.conclusion).classes(f"banner {_LOOK[verdicts.ok]}")
        for row in verdicts.rows:
            with ui.element("div").classes(f"verdict {_LOOK[row.ok]}"):
                ui.label(row.who).classes("who")
                ui.label(row.word).classes("word")
                if row.risk:
                    ui.label(
                        say("{risk} a year; the limit is {limit}", risk=row.risk, limit=row.limit)
                    ).classes("figures")
        with self._warnings:
            for note in (*verdicts.notes, verdicts.about):
                ui.label(note).classes("note")
            if verdicts.warnings:
                ui.label(say("Warnings ({count})", count=len(verdicts.warnings))).classes("heading")
            for warning in verdicts.warnings:
                ui.label(warning).classes("warning")

    async def _explain(self, point: list[float]) -> None:
        session, study = self._view.session, self._view.session.study
        try:
            found = await session.in_study(lambda: study.explain(point))
        except GeoriskError:
            found = None
        if found and study is session.study and point is self._point and not self._view.client.is_deleted:
            with self._at.clear():
                self._show_point(found)

    def _show_point(self, found: Explanation) -> None:
        say = self._view.say
        with ui.element("div").classes("top"):
            ui.label(found.risk).classes("risk")
            icon_button("close", say("Close"), lambda: self.explain(None)).props("size=sm")
        ui.label(found.place).classes("faint")
        for name, exposure, risk in found.rows:
            with ui.element("div").classes("share"):
                ui.label(name)
                ui.label(risk).classes("figure")
                ui.label(exposure).classes("faint")
        if found.rows:
            button(say("Show the calculation"), lambda: self._show_working(found), "functions")

    async def _show_working(self, found: Explanation) -> None:
        passages = await self._view.session.in_study(found.working)
        with self._view.dialog(found.risk) as dialog:
            dialog.props("full-width")
            ui.label("\n".join(each for each in passages if isinstance(each, str)).strip()).classes(
                "working-out"
            )
            with ui.row().classes("actions"):
                button(self._view.say("Close"), dialog.close)
