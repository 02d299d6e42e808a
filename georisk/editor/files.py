"""Saving, and the map and the report of what is saved."""

from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path

from nicegui import ui

import georisk
from georisk.api.editing.draft import ChangedMeanwhileError
from georisk.api.editing.faults import error_text
from georisk.api.editing.study import SupersededError
from georisk.editor.view import View, button
from georisk.errors import GeoriskError

Writing = Callable[["georisk.Assessment", Path], list[Path]]

_OPENED = ("map.html", "report.html", "report.docx", "tables.xlsx")


class Files:
    def __init__(self, view: View) -> None:
        self._view = view

    def save(self) -> bool:
        view = self._view
        try:
            view.draft.save()
        except ChangedMeanwhileError:
            self._ask_of_the_conflict()
        except GeoriskError as error:
            self._offer_a_download(error)
        else:
            if view.session.study.faults:
                view.notify(view.say("Saved, but the site is not complete yet."))
        view.session.tell("disk")
        return view.draft.is_saved

    def reload(self) -> None:
        self._view.select(None)
        with self._view.editing() as draft:
            draft.reload()
        self._view.session.tell("disk")

    async def write_map(self) -> None:
        await self._once_saved(partial(self._write, self._view.say("Map"), georisk.Assessment.write))

    async def write_report(self) -> None:
        await self._once_saved(partial(self._write, self._view.say("Report"), georisk.Assessment.report))

    def _offer_a_download(self, error: GeoriskError) -> None:
        view, say = self._view, self._view.say

        def download() -> None:
            ui.download.content(view.draft.text, view.draft.file.name)

        with view.dialog(say("Not saved")) as dialog:
            ui.label(error_text(error, say))
            with ui.row().classes("actions"):
                button(say("Cancel"), dialog.close)
                button(say("Download a copy"), download, look="unelevated")

    def _ask_of_the_conflict(self) -> None:
        view, say = self._view, self._view.say

        def copy() -> None:
            dialog.close()
            with view.reporting():
                view.notify(say("Your changes are kept in {file}.", file=view.draft.save_copy()))

        with view.dialog(say("The file was changed by another program")) as dialog:
            ui.label(say("It was left as it is, and your changes are not saved."))
            with ui.row().classes("actions"):
                button(say("Cancel"), dialog.close)
                button(say("Load it"), self.reload).on_click(dialog.close)
                button(say("Save mine as a copy"), copy, look="unelevated")

    async def _once_saved(self, then: Callable[[], Awaitable[None]]) -> None:
        """Results record the hash of the file, so they are made only of a file."""
        view, say = self._view, self._view.say

        async def save_first() -> None:
            dialog.close()
            if self.save():
                await then()

        if view.session.study.faults:
            view.notify(say("Complete the site first."), is_bad=True)
        elif view.draft.is_saved:
            await then()
        else:
            with (
                view.dialog(say("Results are made from the saved file.")) as dialog,
                ui.row().classes("actions"),
            ):
                button(say("Cancel"), dialog.close)
                button(say("Save and go on"), save_first, look="unelevated")

    async def _write(self, title: str, writing: Writing) -> None:
        view, say, study = self._view, self._view.say, self._view.session.study
        file, folder = view.draft.file, view.draft.file.parent / "outputs"
        with view.dialog(title) as dialog:
            dialog.props("persistent")
            body = ui.column()
            with body:
                ui.spinner(size="md")
        try:
            written = await view.session.apart(
                lambda: writing(georisk.assess(georisk.load_site(file), progress=study.progress), folder)
            )
        except (GeoriskError, SupersededError) as error:
            text = (
                error_text(error, say)
                if isinstance(error, GeoriskError)
                else say("The site has changed. Try again.")
            )
            view.notify(text, is_bad=True)
            dialog.close()
            return
        finally:
            dialog.props(remove="persistent")
        opened = {each.name: each for each in written if each.name in _OPENED}
        view.session.written |= opened
        with body.clear():
            for name in opened:
                link = ui.link(name, f"results/{name}", new_tab=True).classes("file")
                link.props["rel"] = "noopener"
            ui.label(
                say(
                    "Wrote {files} to {folder}", files=", ".join(each.name for each in written), folder=folder
                )
            )
            with ui.row().classes("actions"):
                button(say("Close"), dialog.close)
