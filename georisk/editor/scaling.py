"""Loading a plan, and setting its scale from two points."""

from nicegui import events, ui

from georisk.api.editing import plans
from georisk.api.editing.faults import error_text
from georisk.api.editing.names import as_a_sentence
from georisk.api.editing.plans import Scan
from georisk.api.editing.shapes import items_of
from georisk.api.editing.typing_in import number_in
from georisk.editor.board import Board
from georisk.editor.session import News, key_of
from georisk.editor.view import View, button
from georisk.errors import GeoriskError


class Scaling:
    def __init__(self, view: View, board: Board) -> None:
        self._view, self._board = view, board
        self._is_scaling = False
        self._upload = ui.upload(
            auto_upload=True,
            max_file_size=plans.LARGEST_BYTES,
            on_upload=self._uploaded,
            on_rejected=lambda: view.notify(view.say("That file is too large, or is no plan."), is_bad=True),
        ).classes("upload")
        self._upload.props["accept"] = ",".join(plans.SUFFIXES)
        with board.frame:
            self._welcome = ui.element("div").classes("welcome")

    def show(self, news: News = "draft") -> None:
        say, tables = self._view.say, self._view.draft.tables
        self._welcome.clear()
        if not (self._is_scaling or "plan" in tables or "layer" in tables or any(items_of(tables))):
            with self._welcome:
                ui.label(say("Start from a scanned plan, or draw on the blank sheet with the tools above."))
                self.load_button("unelevated")

    def load_button(self, look: str = "flat") -> None:
        # A browser opens its file dialog only within the click itself.
        made = button(self._view.say("Load a plan"), None, "image", look)
        made.on("click", js_handler="() => document.querySelector('.upload input').click()")

    async def rescale(self) -> None:
        with self._view.reporting():
            self._ask_for_points(await self._view.session.apart(lambda: Scan.of_draft(self._view.draft)))

    async def _uploaded(self, event: events.UploadEventArguments) -> None:
        view, content = self._view, await event.file.read()
        self._upload.reset()
        with view.reporting():
            scan = await view.session.apart(lambda: Scan.of_upload(event.file.name, content))
            if plans.needs_points(view.draft, scan):
                self._ask_for_points(scan)
                return
            with view.editing() as draft:
                plans.put_plan(draft, scan)
                view.call("reframe")

    def _ask_for_points(self, scan: Scan) -> None:
        view = self._view
        prompt = view.say("Click two points far apart, whose distance or coordinates you know.")
        self._board.ask("pair", prompt, lambda places: self._ask_for_scale(scan, places), self._end)
        view.session.scan, self._is_scaling = scan, True
        view.call("showScan", f"pictures/{key_of(scan.image)}", scan.size)
        self.show()

    def _end(self) -> None:
        self._is_scaling = False
        self._view.call("showScan", None)
        self.show()

    def _ask_for_scale(self, scan: Scan, places: list[list[float]]) -> None:
        view, say = self._view, self._view.say
        pixels = [[round(x, 1), round(-y, 1)] for x, y in places]
        is_local = view.session.chart is not None and not view.session.chart.on_earth

        def confirm() -> None:
            try:
                if by.value == "distance":
                    at = plans.places_by_distance(pixels, number_in(distance.value or "", say))
                else:
                    at = [[number_in(each.value or "", say) for each in pair] for pair in coordinates]
                with view.session.editing() as draft:
                    plans.put_plan(draft, scan, pixels, at, view.chart if carry.value else None)
                    view.call("reframe")
            except GeoriskError as error:
                fault.text = as_a_sentence(error_text(error, say))
            else:
                dialog.close()

        with view.dialog(say("The scale of the plan")) as dialog:
            dialog.props("no-backdrop-dismiss").on_value_change(self._end)
            ways = {"distance": say("Their distance"), "coordinates": say("Their coordinates")}
            by = ui.toggle(ways, value="distance" if is_local else "coordinates").props("no-caps unelevated")
            by.visible = is_local
            distance = (
                ui.input(say("Distance, m")).props("outlined dense autofocus").on("keydown.enter", confirm)
            )
            distance.bind_visibility_from(by, "value", value="distance")
            with ui.grid(columns=2).bind_visibility_from(by, "value", value="coordinates"):
                coordinates = [
                    [
                        ui.input(say("Point {number}: x, or east", number=number)).props("outlined dense"),
                        ui.input(say("Point {number}: y, or north", number=number)).props("outlined dense"),
                    ]
                    for number in (1, 2)
                ]
            can_carry = plans.can_carry_items(view.draft, scan)
            carry = ui.checkbox(
                say("Keep the items at their places on the plan"),
                value=can_carry and plans.is_all_traced(view.draft),
            )
            carry.visible = can_carry
            fault = ui.label().classes("error")
            with ui.row().classes("actions"):
                button(say("Cancel"), dialog.close)
                button(say("Set the scale"), confirm, look="unelevated")
