"""The form of one table, with its lists and its errors."""

from collections.abc import Sequence

from nicegui import ui

from georisk.api.editing import changes
from georisk.api.editing.draft import Address, value_at
from georisk.api.editing.faults import Fault
from georisk.api.editing.forms import FormField, form_of
from georisk.api.editing.outline import layer_areas
from georisk.editor.inputs import Inputs
from georisk.editor.view import View, button, icon_button

# A longer one may be cut short.
_LONGEST_LABEL = 30


class Form(Inputs):
    def __init__(self, view: View, address: Address) -> None:
        super().__init__(view, address)
        fields = form_of(view.draft.tables, address, view.say, layer_areas(view.session.study.layers))
        self._folded = [field.address for field in fields if not field.is_usual]
        with ui.element("div").classes("form"):
            for field in (field for field in fields if field.is_usual):
                self._draw(field)
            self._general = ui.label().classes("error")
            self._fold = ui.expansion(view.say("More properties")).props("dense").classes("fold")
            self._fold.visible = bool(self._folded)
            with self._fold:
                for field in (field for field in fields if not field.is_usual):
                    self._draw(field)

    def show(self, faults: Sequence[Fault]) -> None:
        texts: dict[Address | None, list[str]] = {}
        for fault in faults:
            if fault.table == self._address:
                # A pair of rivals both say so. A longer message stands once, at the first of its fields.
                for field in (fault.fields[:1] if fault.fields[2:] else fault.fields) or [()]:
                    texts.setdefault(self._place_of(field), []).append(fault.text)
            elif fault.table and self._address and (part := self._place_of(fault.table)):
                texts.setdefault(part, []).append(fault.line)
        for address, show in self._places.items():
            show(" ".join(dict.fromkeys(texts.get(address, ()))))
        self._general.text = " ".join(dict.fromkeys(texts.get(None, ())))
        if any(address in texts for address in self._folded):
            self._fold.open()

    def _place_of(self, address: Address) -> Address | None:
        """The innermost field that holds it."""
        around = (address[:end] for end in range(len(address), 0, -1))
        return next((each for each in around if each in self._places), None)

    def _draw(self, field: FormField) -> None:
        with ui.element("div").classes(f"field {field.kind}") as box:
            box.props["data-key"] = str(field.address[-1])
            if len(field.label) > _LONGEST_LABEL:
                box.props["title"] = field.label
            drawers = {
                "text": self._typed,
                "number": self._typed,
                "numbers": self._typed,
                "choices": self._choice,
            }
            (drawers.get(field.kind) or getattr(self, f"_{field.kind}"))(field)
            if field.hint and field.kind not in ("rows", "parts", "by_name"):
                with ui.icon("help_outline").classes("hint"):
                    ui.tooltip(field.hint).classes("tip")

    def _heading(self, field: FormField) -> None:
        ui.label(field.label).classes("heading")
        ui.label(field.hint).classes("faint")
        self._error_line(field.address)

    def _by_name(self, field: FormField) -> None:
        ((_, _, numbers),) = field.inner
        if numbers or self._address[0] == "worker":
            self._heading(field)
        for number in numbers:
            self._draw(number)
        if not numbers and self._address[0] == "worker":
            ui.label(self._view.say("Draw a work area first.")).classes("error")

    def _rows(self, field: FormField) -> None:
        say = self._view.say
        self._heading(field)
        for address, _, cells in field.inner:
            with ui.element("div").classes("cells"):
                for cell in cells:
                    self._draw(cell)
                icon_button(
                    "close", say("Delete"), lambda address=address: self._set(address, None, is_typing=False)
                ).props("size=sm")
        button(say("Add a line"), lambda: self._add(field.address, opens=False), "add")

    def _parts(self, field: FormField) -> None:
        view, say = self._view, self._view.say
        self._heading(field)
        for address, title, _ in field.inner:
            with (
                ui.element("button")
                .classes("line link")
                .on("click", lambda address=address: view.select(address))
            ):
                ui.label(title)
                ui.icon("chevron_right")
            self._error_line(address)
        if field.address[-1] == "events":
            self._add_event(field)
            return
        button(say("Add"), lambda: self._add(field.address, opens=True), "add")
        if field.address[-1] == "fire" and not field.inner:
            ui.checkbox(
                say("Nothing in it can burn"),
                value=field.value == [],
                on_change=lambda event: self._set(field.address, [] if event.value else None),
            ).props("dense")

    def _add_event(self, field: FormField) -> None:
        view = self._view

        def add(name: str) -> None:
            with view.editing() as draft:
                view.selected = (*field.address, name)
                changes.set_value(draft, view.selected, value_at(draft.tables, view.selected) or {})

        def list_them() -> None:
            with menu.clear():
                found = view.session.study.events_of(str(value_at(view.draft.tables, (*self._address, "id"))))
                for name, word in found.items():
                    ui.menu_item(word, lambda name=name: add(name)).props("dense")
                if not found:
                    ui.menu_item(view.say("Complete the site first."))

        with button(view.say("Add"), list_them, "add"):
            menu = ui.menu()

    def _add(self, address: Address, *, opens: bool) -> None:
        with self._view.editing() as draft:
            added = changes.add_entry(draft, address)
            self._view.selected = added if opens else self._address

    def _kept(self, field: FormField) -> None:
        ui.label(field.label).classes("heading")
        ui.label(self._view.say("Kept as it is written: {value}", value=field.text)).classes("faint")
        self._error_line(field.address)

    def _unknown(self, field: FormField) -> None:
        with ui.element("div").classes("line"):
            ui.label(f"{field.label} = {field.text}")
            icon_button(
                "delete", self._view.say("Delete"), lambda: self._set(field.address, None, is_typing=False)
            )
        self._error_line(field.address)
