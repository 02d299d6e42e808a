"""The events of one item: those of the tables, with the user's changes and additions."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Literal

from georisk.errors import suggestion
from georisk.method.edition import Edition
from georisk.method.phases import FLASHING, GASEOUS, State
from georisk.method.substances import Substance
from georisk.method.tables import Event
from georisk.site.equipment.base import Equipment, at_most_one
from georisk.site.equipment.machines import Hose, Machine
from georisk.site.equipment.pipelines import Pipeline, TrunkPipeline
from georisk.site.equipment.tanks import Tank, UprightTank
from georisk.site.equipment.vessels import Vessel
from georisk.site.events import FREQUENCY_KEYS, OwnEvent

RUPTURE = "rupture"
OUTSIDE_FIRE = "outside_fire"
RIM_FIRE = "rim_fire"
VAPOUR_LEAK = "vapour_leak"
VENTING = "venting"
OPEN_SURFACE = "open_surface"

Kind = Literal["hole", "collapse", "roof_fire", "vent", "outside_fire"]
"""`collapse` is the rupture of a tank or vessel. That of a pipe or machine is a hole."""

_KEYS_OF: dict[Kind, tuple[str, ...]] = {
    "hole": ("hole_mm", "flow_kg_s", "mass_kg", "tree"),
    "collapse": ("mass_kg", "tree"),
    "roof_fire": (),
    "vent": ("mass_kg", "duration_s", "tree"),
    "outside_fire": ("mass_kg",),
}


@dataclass(frozen=True)
class ItemEvent:
    name: str
    kind: Kind
    row: str
    """Of the frequency table."""
    listed: Event | None
    """None for an event that only the user gives."""
    own: OwnEvent
    hole_mm: float | None = None


def can_burst(item: Equipment, substance: Substance, state: State) -> bool:
    """Whether a fire around it ends in a fireball and a blast wave."""
    is_volatile = state.phase in FLASHING or (
        state.phase == "liquid" and substance.kind == "flammable_liquid"
    )
    return isinstance(item, Vessel) and is_volatile


def carried(state: State) -> str:
    """The kind of trunk line."""
    return "gas" if state.phase in GASEOUS else "oil"


def events_of(item: Equipment, substance: Substance, state: State, edition: Edition) -> list[ItemEvent]:
    events: dict[str, ItemEvent] = {}

    def add(name: str, kind: Kind, row: str = "", listed: Event | None = None) -> None:
        own = item.events.get(name, OwnEvent())
        bore_mm = item.diameter_mm if isinstance(item, Pipeline) else getattr(item, "nozzle_mm", None)
        hole_mm = own.hole_mm or (listed and listed.hole_mm) or bore_mm
        events[name] = ItemEvent(name, kind, row, listed, own, hole_mm)

    if isinstance(item, TrunkPipeline):
        for hole in edition.trunk_holes[carried(state)]:
            # Its frequency depends on the pipe, and is worked out with its steps.
            add(hole.event, "hole", carried(state), Event(hole.event, hole.hole_mm(item.diameter_mm), 0.0))
    elif isinstance(item, Pipeline):
        row_mm = edition.pipe_row_mm(item.diameter_mm)
        for event in edition.pipe_events[row_mm]:
            if (event.hole_mm or 0) <= item.diameter_mm:
                add(event.name, "hole", f"{row_mm:g} mm", event)
    else:
        rows = edition.tank_rows(item.full_m3, item.roof) if isinstance(item, Tank) else (item.type,)
        for event in edition.equipment_events[rows[0]]:
            collapses = event.name == RUPTURE and not isinstance(item, Machine)
            add(event.name, "collapse" if collapses else "hole", rows[0], event)
        for row in rows[1:]:
            for event in edition.equipment_events[row]:
                add(event.name, "roof_fire", row, event)
    if can_burst(item, substance, state):
        add(OUTSIDE_FIRE, "outside_fire", "", Event(OUTSIDE_FIRE, None, edition.outside_fire_per_year))
    for name in item.events:
        if name not in events:
            add(name, "vent" if isinstance(item, Tank) and name in (VENTING, OPEN_SURFACE) else "hole")
    return list(events.values())


def event_faults(
    item: Equipment, events: list[ItemEvent], state: State, trees: Collection[str] | None
) -> Iterator[str]:
    """`trees` is None where their ids could not be read."""
    if isinstance(item, Vessel) and item.phase == "vapour" and state.phase not in FLASHING:
        yield 'phase is "vapour", but its liquid does not boil at this temperature. Leave it out.'
    yield from _tree_faults("tree", item.tree, trees)
    listed = [event.name for event in events if event.listed]
    for event in (event for event in events if event.name in item.events):
        own, key = event.own, f"events.{event.name}"
        usable = _usable_keys(item, event, state)
        for unusable in (each for each in own.given if each not in usable):
            yield f"{key}.{unusable} means nothing for this event. It takes: {', '.join(usable)}."
        yield from (f"{key}: {text}" for text in at_most_one(own, *FREQUENCY_KEYS))
        yield from _tree_faults(f"{key}.tree", own.tree, trees)
        has_frequency = any(each in own.given for each in FREQUENCY_KEYS)
        if event.kind == "vent" and not has_frequency:
            yield f"{key} has no frequency in the tables. Give its frequency_per_year."
        is_a_slip = event.name.lower() in listed or not (has_frequency and own.hole_mm)
        if event.kind == "hole" and not event.listed and is_a_slip:
            yield (
                f"{key} is no event of this item. {suggestion(event.name, listed)} "
                "A leak of your own needs a frequency and hole_mm."
            )
        if own.phase == "gas" and "phase" in usable:
            yield f'{key}.phase is "gas", but a hole in this vessel lets out "liquid" or "vapour".'
        if isinstance(item, UprightTank) and (own.hole_height_m or 0) >= item.depth_m:
            depth = f"the liquid is {item.depth_m:.3g} m deep"
            yield f"{key}.hole_height_m is {own.hole_height_m:g}, but {depth}. Lower it."
        if isinstance(item, Pipeline) and (own.hole_mm or 0) > item.diameter_mm:
            yield f"{key}.hole_mm is {own.hole_mm:g}, wider than the pipe's bore."


def _usable_keys(item: Equipment, event: ItemEvent, state: State) -> list[str]:
    keys = ["frequency_per_year", *_KEYS_OF[event.kind]]
    if isinstance(item, Pipeline | Hose):
        keys.insert(1, "frequency_per_operation" if isinstance(item, Hose) else "frequency_per_m_year")
    if isinstance(item, UprightTank) and event.kind == "hole" and event.name != VAPOUR_LEAK:
        keys.append("hole_height_m")
    if isinstance(item, Vessel) and event.kind == "hole" and state.phase in FLASHING:
        keys.append("phase")
    if isinstance(item, Vessel) and event.kind == "collapse":
        keys += ["hole_mm", "flow_kg_s"]
    return keys


def _tree_faults(key: str, name: str | None, trees: Collection[str] | None) -> Iterator[str]:
    if name is not None and trees is not None and name not in trees:
        remedy = suggestion(name, trees) if trees else "Add a [[tree]] with that id."
        yield f'{key} is "{name}", which is no tree. {remedy}'
