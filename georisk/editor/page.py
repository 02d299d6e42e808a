"""The page: a bar on top, then the items, the map and the verdicts side by side."""

from nicegui import ui

from georisk.api.editing.changes import set_value
from georisk.api.editing.draft import value_at
from georisk.editor.allowed import Allowed
from georisk.editor.board import Board
from georisk.editor.files import Files
from georisk.editor.results import Results
from georisk.editor.scaling import Scaling
from georisk.editor.session import News, Session
from georisk.editor.sidebar import Sidebar
from georisk.editor.view import View, button, icon_button

_HEAD = """
<link rel="stylesheet" href="leaflet/leaflet.css"><link rel="stylesheet" href="static/editor.css">
<script src="leaflet/leaflet.js"></script><script type="module" src="static/chart.js"></script>
"""


class Page:
    def __init__(self, session: Session) -> None:
        ui.add_head_html(_HEAD)
        ui.colors(primary="#1f5c99", negative="#b3261e")
        self._view = view = View(session)
        self._files, self._language = Files(view), view.say
        self._bar = ui.element("header").classes("bar")
        with ui.element("main").classes("panes"):
            left, middle, right = (
                ui.element("section").classes(each) for each in ("left", "middle", "right")
            )
        with right:
            self._results = Results(view)
        with middle:
            self._board = Board(view, self._results.explain)
            self._scaling = Scaling(view, self._board)
            self._allowed = Allowed(view)
        with left:
            self._sidebar = Sidebar(view, self._board, self._scaling, self._allowed)
        self._draw_bar()
        ui.on("shortcut", lambda event: self._shortcut(event.args))
        ui.on("chart_ready", self._board.resend)
        session.listeners.append(self._show)
        view.client.on_delete(lambda: session.listeners.remove(self._show))
        self._show("study")

    def _show(self, news: News) -> None:
        view = self._view
        with view.client:
            if view.say != self._language:
                self._language, view.is_typing = view.say, False
                self._draw_bar()
                self._board.draw_tools()
            self._show_state()
            if news == "disk":
                return
            if news == "draft" and self._is_gone():
                view.selected = None
            for part in (self._results, self._board, self._scaling, self._allowed, self._sidebar):
                part.show(news)

    def _is_gone(self) -> bool:
        selected = self._view.selected
        return bool(selected and selected[1:]) and value_at(self._view.draft.tables, selected[:2]) is None  # type: ignore[index]

    def _draw_bar(self) -> None:
        say, files = self._view.say, self._files
        with self._bar.clear():
            ui.label("georisk").classes("brand")
            self._name = ui.label().classes("name")
            self._state = ui.label().classes("state")
            ui.space()
            self._undo = icon_button("undo", say("Undo"), lambda: self._shortcut("undo"))
            self._redo = icon_button("redo", say("Redo"), lambda: self._shortcut("redo"))
            button(say("Save"), files.save, "save", "unelevated")
            button(say("Map"), files.write_map, "map")
            button(say("Report"), files.write_report, "description")
            other = "en" if say.code == "ru" else "ru"
            button({"en": "English", "ru": "Русский"}[other], lambda: self._speak(other), "translate")

    def _show_state(self) -> None:
        session, draft, say = self._view.session, self._view.draft, self._view.say
        self._name.text = draft.name
        if session.is_overtaken:
            self._state.text = say("The file was changed by another program")
            with self._state.clear():
                button(say("Load it"), self._files.reload)
        else:
            self._state.clear()
            self._state.text = say("Not saved") if draft.is_changed else say("Saved") * draft.file.exists()
        self._state.classes(replace="state unsaved" if draft.is_changed or session.is_overtaken else "state")
        self._undo.enabled, self._redo.enabled = draft.can_undo, draft.can_redo

    def _speak(self, code: str) -> None:
        with self._view.editing() as draft:
            set_value(draft, ("language",), code)

    def _shortcut(self, name: str) -> None:
        if name == "save":
            self._files.save()
        elif name == "delete":
            self._sidebar.delete()
        else:
            self._sidebar.keeping_its_item(self._view.draft.undo if name == "undo" else self._view.draft.redo)
