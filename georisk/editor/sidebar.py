"""The list of all that the site holds, or the form of what is selected."""

from collections.abc import Callable

from nicegui import ui

from georisk.api.editing.changes import set_value
from georisk.api.editing.chart import geometry_in
from georisk.api.editing.draft import Address, value_at
from georisk.api.editing.forms import GENERAL, title_of
from georisk.api.editing.outline import groups_of, layer_item
from georisk.editor.allowed import Allowed
from georisk.editor.board import Board
from georisk.editor.form import Form
from georisk.editor.scaling import Scaling
from georisk.editor.session import News
from georisk.editor.view import View, button, icon_button

_MOST_LISTED = 200


class Sidebar:
    def __init__(self, view: View, board: Board, scaling: Scaling, allowed: Allowed) -> None:
        self._view, self._board, self._scaling, self._allowed = view, board, scaling, allowed
        self._box = ui.element("div").classes("sidebar")
        self._form: Form | None = None
        self._marks: dict[Address, ui.element] = {}
        self._layers, self._text = view.session.study.layers, view.draft.text
        view.on_select.append(self._draw)
        self._draw()

    def show(self, news: News) -> None:
        view, layers = self._view, self._view.session.study.layers
        is_on_a_layer = bool(view.selected and view.selected[0] == "layer")
        if layers is not self._layers and (is_on_a_layer or view.selected is None):
            view.select(None)
        elif view.draft.text != self._text and not view.is_typing:
            self._draw()
        elif news == "draft" and view.selected is not None:
            self._title.text = title_of(view.draft.tables, view.selected, view.say)
        self._layers, self._text = layers, view.draft.text
        self._show_faults()

    def delete(self) -> None:
        view, address = self._view, self._view.selected
        if address and address[1:] and address[0] != "layer":
            view.select(_owner(address))
            with view.editing() as draft:
                set_value(draft, address, None)

    def keeping_its_item(self, step: Callable[[], None]) -> None:
        """After an undo, the selected place in a list may hold another item, or none."""
        view, address = self._view, self._view.selected
        lists = (
            [address[:end] for end, each in enumerate(address or ()) if isinstance(each, int)]
            if address
            else []
        )

        def sizes() -> list[int]:
            return [len(value_at(view.draft.tables, each) or ()) for each in lists]

        before = sizes()
        with view.editing():
            step()
            if sizes() != before:
                view.selected = None

    def _draw(self) -> None:
        view, address = self._view, self._view.selected
        self._form, self._marks = None, {}
        with self._box.clear():
            if address is None:
                self._draw_list()
            elif address[:1] == ("layer",):
                self._draw_layer_item(int(address[1]))
            else:
                self._draw_top(title_of(view.draft.tables, address, view.say), address)
                if address == ("plan",):
                    self._draw_plan()
                else:
                    self._allowed.draw_button(address)
                    self._form = Form(view, address)
        self._show_faults()

    def _draw_top(self, title: str, address: Address) -> None:
        view, say = self._view, self._view.say
        with ui.element("div").classes("top"):
            icon_button("arrow_back", say("Back"), lambda: view.select(_owner(address)))
            self._title = ui.label(title).classes("title")
            if address[1:] and address[0] != "layer":
                if geometry_in(value_at(view.draft.tables, address) or {}):
                    icon_button("content_copy", say("Copy"), lambda: self._board.copy(address))
                icon_button("delete", say("Delete"), self.delete)

    def _draw_list(self) -> None:
        view, say = self._view, self._view.say
        ui.label(say("The whole site")).classes("heading")
        for address in (*GENERAL, ("plan",)):
            self._draw_line(address, title_of(view.draft.tables, address, say), "")
        for group in groups_of(view.draft.tables, view.session.study.layers, say):
            ui.label(group.title).classes("heading")
            for item in group.items[:_MOST_LISTED]:
                self._draw_line(*item)
            if rest := group.items[_MOST_LISTED:]:
                ui.label(say("{count} more are on the map", count=len(rest))).classes("line faint")
            for file, count in group.files:
                with ui.element("div").classes("line faint"):
                    ui.icon("lock")
                    ui.label(say("{count} in {file}, and edited there", count=count, file=file))

    def _draw_line(self, address: Address, name: str, kind: str) -> None:
        def choose() -> None:
            self._view.select(address)
            self._view.call("reveal")

        line = ui.element("button").classes("line link").on("click", choose)
        with line:
            ui.label(name)
            ui.label(kind).classes("faint")
        self._marks[address] = line

    def _draw_layer_item(self, index: int) -> None:
        name, place, values = layer_item(self._view.session.study.layers, index, self._view.say)
        self._draw_top(name, ("layer", index))
        with ui.element("div").classes("elsewhere"):
            ui.icon("lock")
            ui.label(place)
        self._allowed.draw_button(("layer", index))
        for label, value in values:
            with ui.element("div").classes("line"):
                ui.label(label).classes("faint")
                ui.label(value)

    def _draw_plan(self) -> None:
        view, say = self._view, self._view.say
        path = value_at(view.draft.tables, ("plan", "path"))

        def remove() -> None:
            with view.editing() as draft:
                set_value(draft, ("plan",), None)

        with ui.column().classes("form"):
            ui.label(str(path) if path else say("A scan or a DXF drawing, to draw the site over."))
            self._scaling.load_button()
            if isinstance(path, str) and not path.lower().endswith(".dxf"):
                button(say("Set the scale again"), self._scaling.rescale, "straighten")
            if "plan" in view.draft.tables:
                button(say("Take the plan away"), remove, "delete")

    def _show_faults(self) -> None:
        study = self._view.session.study
        if not study.is_read:
            return
        faulty = {fault.table[:2] for fault in study.faults if fault.table is not None}
        for address, line in self._marks.items():
            line.classes(**{"add" if address in faulty else "remove": "faulty"})
        if self._form:
            self._form.show(study.faults)


def _owner(address: Address) -> Address | None:
    """The item that a part belongs to."""
    if not address[2:]:
        return None
    return address[:-1] if address[-1] in ("fire", "explosion") and address[-2] != "events" else address[:-2]
