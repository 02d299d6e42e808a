"""Asks where the selected item may go, and shows the answer until the draft changes."""

from nicegui import ui

from georisk.api.editing import changes
from georisk.api.editing.allowed import AllowedAnswer, name_to_place, where_may_it_go
from georisk.api.editing.draft import Address
from georisk.api.editing.study import SupersededError
from georisk.editor.session import News
from georisk.editor.view import View, button, icon_button


class Allowed:
    def __init__(self, view: View) -> None:
        self._view = view
        self._asked: Address | None = None
        self._answer: AllowedAnswer | None = None
        self._box: ui.element | None = None

    def show(self, news: News) -> None:
        if news == "draft" and self._asked:
            self._put(None, None)

    def draw_button(self, address: Address) -> None:
        view = self._view
        if name_to_place(view.draft.tables, view.session.study.layers, address):
            self._box = ui.element("div").classes("answer")
            self._fill()

    def _put(self, asked: Address | None, answer: AllowedAnswer | None) -> None:
        self._asked, self._answer = asked, answer
        self._view.call("showAllowed", answer and answer.ground, answer and answer.way)
        self._fill()

    def _fill(self) -> None:
        say, address, answer = self._view.say, self._view.selected, self._answer
        if self._box is None or self._box.is_deleted or address is None:
            return
        with self._box.clear():
            if address != self._asked:
                button(say("Where may this go?"), lambda: self._ask(address), "travel_explore", "outline")
            elif answer is None:
                with ui.element("div").classes("banner working"):
                    ui.spinner(size="sm")
                    ui.label(say("Looking for places…"))
            else:
                first, *rest = answer.lines
                with ui.element("div").classes("said top"):
                    ui.label(first)
                    icon_button("close", say("Close"), lambda: self._put(None, None)).props("size=sm")
                if answer.move:
                    title = say("Move it to the nearest place")
                    button(title, lambda: self._move(address, answer), "moving", "unelevated")
                with ui.expansion(say("What the result rests on")).props("dense").classes("fold"):
                    for line in rest:
                        ui.label(line).classes("faint")

    async def _ask(self, address: Address) -> None:
        view, study, tables = self._view, self._view.session.study, self._view.draft.tables
        if study.faults or not (name := name_to_place(tables, study.layers, address)):
            view.notify(view.say("Complete the site first."), is_bad=True)
            return
        answer = None
        self._put(address, None)
        try:
            with view.reporting():
                chart = view.chart
                answer = await view.session.apart(
                    lambda: where_may_it_go(study, tables, address, name, chart)
                )
        except SupersededError:
            pass
        finally:
            if study is view.session.study and self._asked == address:
                self._put(address if answer else None, answer)

    def _move(self, address: Address, answer: AllowedAnswer) -> None:
        with self._view.editing() as draft:
            if answer.move and answer is self._answer:
                changes.move(draft, address, *answer.move, self._view.chart)
