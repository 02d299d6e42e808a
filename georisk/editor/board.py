"""The map, and the tools above it. `static/chart.js` draws it, and reports what the pointer does."""

from collections.abc import Callable
from typing import Any

from nicegui import ui

from georisk.api.editing import changes
from georisk.api.editing.changes import TOOLS
from georisk.api.editing.draft import Address
from georisk.api.editing.shapes import LOOKS, left_behind, own_shapes
from georisk.editor.session import News, key_of
from georisk.editor.view import View, button
from georisk.messages import N

_ICONS = {
    "tank": "radio_button_unchecked",
    "bund": "crop_square",
    "pipeline": "timeline",
    "residential": "home",
    "area": "engineering",
    "worker": "person",
}
_HOW = {
    "point": N("Click its place."),
    "line": N("Click along it, then press Enter or click its last point again."),
    "polygon": N("Click each corner, then the first again. Two opposite corners and Enter make a rectangle."),
    "either": N(
        "Click each corner, then the first again. With Enter, two corners make a rectangle, and one a point."
    ),
}


class Board:
    def __init__(self, view: View, explain: Callable[[list[float] | None], None]) -> None:
        self._view, self._explain = view, explain
        self._sent: dict[str, Any] = {}
        self._is_ready = False
        self._tool: str | None = None
        self._on_drawn: Callable[[list[list[float]]], None] | None = None
        self._on_cancel: Callable[[], None] | None = None
        self._tools = ui.element("div").classes("tools")
        self.frame = ui.element("div").classes("frame")
        with self.frame:
            ui.element("div").classes("chart")
            self._prompt = ui.element("div").classes("prompt")
        self.draw_tools()
        view.on_select.append(self._show_selection)
        for name in ("click", "drawn", "moved", "reshaped", "dropped", "cancel"):
            ui.on(f"chart_{name}", lambda event, name=name: getattr(self, f"_{name}")(**event.args))

    def resend(self) -> None:
        self._sent, self._is_ready = {}, True
        self.show("study")

    def show(self, news: News) -> None:
        session, say = self._view.session, self._view.say
        study, chart = session.study, session.chart
        if not self._is_ready:
            return
        words = {
            "base": say("OpenStreetMap (needs a network)"),
            "all": say("Show everything"),
            "site": say("Show the equipment"),
            "metres": say("m"),
            "kilometres": say("km"),
            "zoomIn": say("Zoom in"),
            "zoomOut": say("Zoom out"),
            "legend": say("Potential risk a year"),
            "elsewhere": say("edited in its own file"),
            "language": say.code,
        }
        self._send("speak", say, lambda: [words, LOOKS])
        if chart is None and not study.is_read:
            self._send("showContours", "working", lambda: [None, True])
            return
        if chart and self._sent.get("open") != chart.system:
            self._sent = {"speak": say}
            self._explain(None)
        self._send("open", chart and chart.system, lambda: [chart and chart.on_earth])
        if chart is None:
            return
        underlay, tables = study.underlay, self._view.draft.tables
        picture = underlay.image and f"pictures/{key_of(underlay.image)}" if underlay else None
        self._send("showPlan", underlay, lambda: [underlay and underlay.shape, picture])
        self._send("showLayers", study.layers, lambda: [study.layers.shapes])
        self._send("showItems", self._view.draft.text, lambda: [own_shapes(tables, chart)])
        self._send(
            "showHomes",
            study.verdicts,
            lambda: [list(study.verdicts.homes.items()) if study.verdicts else []],
        )
        is_working = study.contours is None and not study.faults
        self._send("showContours", study.contours or is_working, lambda: [study.contours, is_working])
        self._send("frameOnce", study.is_read or self._sent.get("frameOnce"), lambda: [study.is_read])
        self._show_selection()

    def draw_tools(self) -> None:
        say = self._view.say
        with self._tools.clear():
            for name, icon in _ICONS.items():
                look = "unelevated" if name == self._tool else "flat"
                button(say(TOOLS[name].title), lambda name=name: self._take(name), icon, look)
            with (
                button(say("More"), None, "add", "flat" if self._tool in (*_ICONS, None) else "unelevated"),
                ui.menu(),
            ):
                for name in (name for name in TOOLS if name not in _ICONS):
                    ui.menu_item(say(TOOLS[name].title), lambda name=name: self._take(name)).props("dense")

    def ask(
        self,
        drawn: str,
        prompt: str,
        then: Callable[[list[list[float]]], None],
        on_cancel: Callable[[], None] | None = None,
    ) -> None:
        """Has the user draw something."""
        self.put_down()
        self._on_drawn, self._on_cancel = then, on_cancel
        chart = self._view.session.chart
        self._view.call("draw", drawn, None, chart.turn_deg if chart else 0)
        with self._prompt:
            ui.label(prompt)
            if drawn not in ("point", "pair"):
                button(self._view.say("Done"), lambda: self._view.call("finish"), look="flat color=white")
            button(self._view.say("Cancel"), self.put_down, look="flat color=white")

    def put_down(self) -> None:
        on_cancel, self._on_cancel, self._on_drawn = self._on_cancel, None, None
        self._prompt.clear()
        self._view.call("draw", None)
        if self._tool:
            self._tool = None
            self.draw_tools()
        if on_cancel:
            on_cancel()

    def copy(self, address: Address) -> None:
        def put(places: list[list[float]]) -> None:
            with self._view.editing() as draft:
                added = changes.copy_item(draft, address, places[0], self._view.chart)
                self._view.selected = added

        self.ask("point", self._view.say("Click the place of the copy."), put)

    def _send(self, function: str, state: Any, arguments: Callable[[], list[Any]]) -> None:
        if function not in self._sent or (
            self._sent[function] is not state and self._sent[function] != state
        ):
            self._sent[function] = state
            self._view.call(function, *arguments())

    def _show_selection(self) -> None:
        selected = self._view.selected
        self._send("select", selected, lambda: [selected and selected[:2]])

    def _take(self, name: str) -> None:
        view, tool, is_again = self._view, TOOLS[name], name == self._tool

        def add(places: list[list[float]]) -> None:
            with view.editing() as draft:
                view.selected = changes.add_item(draft, tool, places, view.chart if tool.drawn else None)

        self.put_down()
        if tool.drawn is None:
            add([])
        elif not is_again:
            self.ask(tool.drawn, f"{view.say(tool.title)}. {view.say(_HOW[tool.drawn])}", add)
            self._tool = name
            self.draw_tools()

    def _drawn(self, places: list[list[float]]) -> None:
        then, self._on_cancel = self._on_drawn, None
        self.put_down()
        if then:
            then(places)

    def _cancel(self) -> None:
        self.put_down()

    def _click(self, place: list[float], address: list[Any] | None) -> None:
        if (selected := tuple(address) if address else None) != self._view.selected:
            self._view.select(selected)
        with self._view.reporting():
            self._explain(self._view.chart.in_crs([place])[0])

    def _moved(self, address: list[Any], start: list[float], end: list[float]) -> None:
        view = self._view
        with view.editing() as draft:
            view.selected = tuple(address)
            behind = left_behind(draft.tables, view.selected, view.session.study.layers.rows, view.chart)
            start, end = view.chart.in_crs([start, end])
            changes.move(draft, view.selected, start, end, view.chart)
            if behind:
                text = view.say(
                    "These come from a layer, and stay behind: {ids}.", ids=view.say.some_of(behind)
                )
                view.notify(text, is_bad=True)
        self._dropped()

    def _reshaped(
        self, address: list[Any], corner: list[int], place: list[float] | None, is_new: bool
    ) -> None:
        with self._view.editing() as draft:
            changes.reshape(draft, tuple(address), corner, place, is_new, self._view.chart)
        self._dropped()

    def _dropped(self) -> None:
        """The map has moved its own shapes, so it must be put right even if the change was refused."""
        self._sent.pop("showItems", None)
        self._sent.pop("showContours", None)
        self.show("study")
