"""The inputs for single values. A value is taken when its field is left, or on Enter."""

from collections.abc import Callable
from functools import partial
from typing import Any

from nicegui import ui

from georisk.api.editing import changes
from georisk.api.editing.draft import Address, value_at
from georisk.api.editing.faults import error_text
from georisk.api.editing.forms import FormField
from georisk.api.editing.shapes import size_of
from georisk.api.editing.typing_in import as_typed, corners_as_typed, corners_in, value_of
from georisk.editor.view import View
from georisk.errors import GeoriskError

_LOOK = "outlined dense stack-label hide-bottom-space no-error-icon"
_SEARCHED_FROM = 12


class Inputs:
    def __init__(self, view: View, address: Address) -> None:
        self._view, self._address = view, address
        self._places: dict[Address, Callable[[str], Any]] = {}
        """How each field shows its error."""

    def _set(self, address: Address, value: Any, *, is_typing: bool = True) -> None:
        with self._view.editing(is_typing=is_typing) as draft:
            changes.set_value(draft, address, value)

    def _with_error(self, field: FormField, made: ui.input | ui.select) -> None:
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

    def _typed(self, field: FormField) -> None:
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

    def _offer(self, field: FormField) -> None:
        """The words that a field takes besides numbers."""
        with ui.button(icon="arrow_drop_down").props("flat dense round color=grey-8"), ui.menu():
            for value, word in field.choices.items():
                ui.menu_item(word, partial(self._set, field.address, value, is_typing=False))

    def _choice(self, field: FormField) -> None:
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

    def _flag(self, field: FormField) -> None:
        ui.checkbox(
            field.label,
            value=field.value is True,
            on_change=lambda event: self._set(field.address, event.value),
        ).props("dense")
        self._error_line(field.address)

    def _corners(self, field: FormField) -> None:
        view, item = self._view, value_at(self._view.draft.tables, self._address) or {}
        text, chart = corners_as_typed(item, view.say), view.session.chart
        # Text that cannot be read never reaches the draft, so no study will repeat its error.
        errors = {"typing": "", "site": ""}

        def show(source: str, error: str) -> None:
            errors[source] = error
            made.error = errors["typing"] or errors["site"] or None

        def take(typed: str) -> None:
            try:
                corners = corners_in(typed, view.say)
            except GeoriskError as error:
                show("typing", f"{error_text(error, view.say)} {view.say('The item has not moved.')}")
                return
            show("typing", "")
            with view.editing(is_typing=True) as draft:
                changes.set_corners(draft, self._address, corners, view.chart)
                size.text = size_of(value_at(draft.tables, self._address), view.chart, view.say)

        if text is None:
            self._error_line(field.address)
        else:
            made = ui.textarea(view.say("Coordinates: x and y"), value=text, validation={}).props("autogrow")
            made.without_auto_validation().props(_LOOK)
            self._places[field.address] = partial(show, "site")
            self._on_leaving(made, take)
        size = ui.label(size_of(item, chart, view.say) if chart else "").classes("faint")


def _label(field: FormField) -> str:
    return f"{field.label} *" if field.is_required else field.label
