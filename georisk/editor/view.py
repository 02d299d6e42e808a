"""What the parts of one page share: the session, the selection, and the way to the map."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from nicegui import ui

from georisk.api.editing.chart import Chart
from georisk.api.editing.draft import Address, Draft
from georisk.api.editing.faults import error_text
from georisk.editor.session import Session
from georisk.errors import GeoriskError
from georisk.language import Language
from georisk.messages import Message

_NO_MAP = Message("The map is not ready. Check the coordinate system.")


class View:
    def __init__(self, session: Session) -> None:
        self.session, self.client = session, ui.context.client
        self.selected: Address | None = None
        """The table whose form is open. An item from another file is ("layer", its row)."""
        self.is_typing = False
        """While a field makes its own change, which must not rebuild the form under the cursor."""
        self.on_select: list[Callable[[], None]] = []

    @property
    def say(self) -> Language:
        return self.session.say

    @property
    def draft(self) -> Draft:
        return self.session.draft

    @property
    def chart(self) -> Chart:
        if self.session.chart is None:
            raise GeoriskError(_NO_MAP)
        return self.session.chart

    def select(self, address: Address | None) -> None:
        self.selected = address
        for listener in self.on_select:
            listener()

    def call(self, function: str, *arguments: Any) -> None:
        """One of those in `static/chart.js`."""
        self.client.run_javascript(f"chart.{function}(...{json.dumps(arguments)})")

    def notify(self, text: str, *, is_bad: bool = False) -> None:
        with self.client:
            ui.notify(text, type="negative" if is_bad else None, multi_line=True, position="bottom")

    @contextmanager
    def reporting(self) -> Iterator[None]:
        try:
            yield
        except GeoriskError as error:
            self.notify(error_text(error, self.say), is_bad=True)

    @contextmanager
    def editing(self, *, is_typing: bool = False) -> Iterator[Draft]:
        self.is_typing, text, selected = is_typing, self.draft.text, self.selected
        # A field must not go on showing a value that was refused.
        is_untaken = is_typing
        try:
            with self.reporting(), self.session.editing() as draft:
                yield draft
                is_untaken = False
        finally:
            self.is_typing = False
        if self.draft.text == text and (self.selected != selected or is_untaken):
            self.select(self.selected)

    @contextmanager
    def dialog(self, title: str) -> Iterator[ui.dialog]:
        with self.client.content, ui.dialog(value=True) as dialog, ui.card().classes("dialog"):
            dialog.on("hide", dialog.delete)
            ui.label(title).classes("title")
            yield dialog


def button(
    text: str, on_click: Callable[..., Any] | None, icon: str | None = None, look: str = "flat"
) -> ui.button:
    return ui.button(text, on_click=on_click, icon=icon).props(f"no-caps dense {look}")


def icon_button(icon: str, meaning: str, on_click: Callable[..., Any]) -> ui.button:
    made = ui.button(icon=icon, on_click=on_click).props("flat round dense").tooltip(meaning)
    made.props["aria-label"] = meaning
    return made
