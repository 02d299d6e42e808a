"""The events of one item: those of the tables, with the user's changes and additions."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal

from georisk.language import term
from georisk.method.edition import Edition
from georisk.method.phases import State
from georisk.method.substances import Substance
from georisk.method.tables import Event
from georisk.site.events import OwnEvent

if TYPE_CHECKING:
    from georisk.site.equipment.base import Equipment

RUPTURE = "rupture"
OUTSIDE_FIRE = "outside_fire"
RIM_FIRE = "rim_fire"
VAPOUR_LEAK = "vapour_leak"
VENTING = "venting"
OPEN_SURFACE = "open_surface"
# No table names these, so this brings their words to the catalogue.
_IN_WORDS = [term(name) for name in (OUTSIDE_FIRE, VENTING, OPEN_SURFACE)]

Kind = Literal["hole", "collapse", "roof_fire", "vent", "outside_fire"]
"""`collapse` is the rupture of a tank or vessel. That of a pipe or machine is a hole."""

_NOTHING_STATED = OwnEvent()


@dataclass(frozen=True)
class ItemEvent:
    name: str
    kind: Kind
    listed: Event | None
    """None for an event that only the user gives."""
    row: str = ""
    """Of the frequency table."""
    rule: str = "equipment_frequency"
    """The edition's name for that table."""
    chosen_by: Mapping[str, float] = field(default_factory=dict)
    """The figures that lead to the row."""
    readings: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """Those that lead to it."""
    own: OwnEvent = _NOTHING_STATED
    hole_mm: float | None = None


def row_events(row: str, edition: Edition, *, rupture: Kind) -> Iterator[ItemEvent]:
    """Those of a row of the table for equipment: its holes, and its rupture."""
    for event in edition.equipment_events[row]:
        yield ItemEvent(event.name, rupture if event.name == RUPTURE else "hole", event, row)


def events_of(item: "Equipment", substance: Substance, state: State, edition: Edition) -> list[ItemEvent]:
    events = {event.name: event for event in item.listed_events(substance, state, edition)}
    for name in item.events:
        events.setdefault(name, ItemEvent(name, item.UNLISTED_EVENTS.get(name, "hole"), None))

    def as_stated(event: ItemEvent) -> ItemEvent:
        own = item.events.get(event.name, _NOTHING_STATED)
        listed_mm = event.listed.hole_mm if event.listed else None
        return replace(event, own=own, hole_mm=own.hole_mm or listed_mm or item.bore_mm)

    return [as_stated(event) for event in events.values()]
