"""A form's fields as inputs. A value is taken when its field is left, or on Enter."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from nicegui import ui

from georisk.api.editing import changes
from georisk.api.editing.draft import Address, value_at
from georisk.api.editing.faults import Fault
from georisk.api.editing.forms import Field, form_of
from georisk.api.editing.outline import layer_areas
from georisk.api.editing.shapes import size_of
from georisk.api.editing.typing_in import as_typed, corners_as_typed, corners_in, value_of
from georisk.editor.view import View, button, icon_button
from georisk.errors import GeoriskError

_LOOK = "outlined dense stack-label hide-bottom-space no-error-icon"
_SEARCHED_FROM = 12
# A longer one may be cut short.
_LONGEST_LABEL = 30


class Form:
    def __init__(self, view: View, address: Address) -> None:
        self._view, self._address = view, address
        self._places: dict[Address, Callable[[str], Any]] = {}
        """How each field shows its error."""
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
                for field in fault.fields or [()]:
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

    def _set(self, address: Address, value: Any, *, is_typing: bool = True) -> None:
        with self._view.editing(is_typing=is_typing) as draft:
            changes.set_value(draft, address, value)

    def _draw(self, field: Field) -> None:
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

    def _with_error(self, field: Field, made: ui.input | ui.select) -> None:
        made.props(_LOOK)
        self._places[field.address] = lambda text: setattr(made, "error", text or None)

    def _error_line(self, address: Address) -> None:
        self._places[address] = ui.label().classes("error").set_text

    def _on_leaving(self, made: ui.input, take: Callable[[str], None]) -> None:
        last = made.value

        def leave() -> None:
            nonlocal last
            if made.value != last:
                last = made.value
                take(made.value or "")

        made.on("blur", leave, args=[])
        if not isinstance(made, ui.textarea):
            made.on("keydown.enter", leave, args=[])

    def _typed(self, field: Field) -> None:
        def take(text: str) -> None:
            self._set(field.address, value_of(text, field.kind, self._view.say, field.choices))

        made = ui.input(
            _label(field),
            value=field.text,
            placeholder=field.default or None,
            suffix=field.unit or None,
            validation={},
        )
        self._with_error(field, made.without_auto_validation())
        self._on_leaving(made, take)
        if field.choices:
            with made.add_slot("append"):
                self._offer(field)

    def _offer(self, field: Field) -> None:
        """The words that a field takes besides numbers."""
        with ui.button(icon="arrow_drop_down").props("flat dense round color=grey-8"), ui.menu():
            for value, word in field.choices.items():
                ui.menu_item(word, partial(self._set, field.address, value, is_typing=False))

    def _choice(self, field: Field) -> None:
        is_several = field.kind == "choices"
        given = (
            field.value
            if is_several and isinstance(field.value, list)
            else []
            if field.value is None
            else [field.value]
        )
        given = [each if isinstance(each, str) else as_typed(each, self._view.say) for each in given]
        # What the file has is shown even if it is another spelling, or wrong.
        options = {each: each for each in given} | {key: word for key, word in field.choices.items() if key}
        made = ui.select(
            options,
            label=_label(field),
            value=given if is_several else next(iter(given), None),
            multiple=is_several,
            with_input=len(options) > _SEARCHED_FROM,
            clearable=not (field.is_required or field.default),
            validation={},
            on_change=lambda event: self._set(
                field.address, event.value or None, is_typing=field.address[-1] != "type"
            ),
        ).props("options-dense")
        self._with_error(field, made.without_auto_validation())

    def _flag(self, field: Field) -> None:
        ui.checkbox(
            field.label,
            value=field.value is True,
            on_change=lambda event: self._set(field.address, event.value),
        ).props("dense")
        self._error_line(field.address)

    def _corners(self, field: Field) -> None:
        view, item = self._view, value_at(self._view.draft.tables, self._address) or {}
        text, chart = corners_as_typed(item, view.say), view.session.chart

        def take(typed: str) -> None:
            try:
                corners = corners_in(typed, view.say)
            except GeoriskError as error:
                made.error = view.say.message(str(error))
                return
            made.error = None
            with view.editing(is_typing=True) as draft:
                changes.set_corners(draft, self._address, corners, view.chart)
                size.text = size_of(value_at(draft.tables, self._address), view.chart, view.say)

        if text is None:
            self._error_line(field.address)
        else:
            made = ui.textarea(view.say("Coordinates: x and y"), value=text, validation={}).props("autogrow")
            self._with_error(field, made.without_auto_validation())
            self._on_leaving(made, take)
        size = ui.label(size_of(item, chart, view.say) if chart else "").classes("faint")

    def _heading(self, field: Field) -> None:
        ui.label(field.label).classes("heading")
        ui.label(field.hint).classes("faint")
        self._error_line(field.address)

    def _by_name(self, field: Field) -> None:
        self._heading(field)
        ((_, _, numbers),) = field.inner
        for number in numbers:
            self._draw(number)
        if not numbers and self._address[0] == "worker":
            ui.label(self._view.say("Draw a work area first.")).classes("error")

    def _rows(self, field: Field) -> None:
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

    def _parts(self, field: Field) -> None:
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

    def _add_event(self, field: Field) -> None:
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

    def _kept(self, field: Field) -> None:
        ui.label(field.label).classes("heading")
        ui.label(self._view.say("Kept as it is written: {value}", value=field.text)).classes("faint")
        self._error_line(field.address)

    def _unknown(self, field: Field) -> None:
        with ui.element("div").classes("line"):
            ui.label(f"{field.label} = {field.text}")
            icon_button(
                "delete", self._view.say("Delete"), lambda: self._set(field.address, None, is_typing=False)
            )
        self._error_line(field.address)


def _label(field: Field) -> str:
    return f"{field.label} *" if field.is_required else field.label
