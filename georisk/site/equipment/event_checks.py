"""Whether the user's own figures fit an item's events."""

from collections.abc import Collection, Iterator

from georisk.errors import suggestion
from georisk.messages import Heading, Key, Message, all_of, joined
from georisk.method.phases import State
from georisk.site.equipment.base import Equipment, event_key
from georisk.site.equipment.item_events import ItemEvent, Kind
from georisk.site.events import FREQUENCY_KEYS

_KEYS_OF: dict[Kind, tuple[str, ...]] = {
    "hole": ("hole_mm", "flow_kg_s", "mass_kg", "tree"),
    "collapse": ("mass_kg", "tree"),
    "roof_fire": (),
    "vent": ("mass_kg", "duration_s", "tree"),
    "outside_fire": ("mass_kg",),
}


def event_faults(
    item: Equipment, events: list[ItemEvent], state: State, trees: Collection[str] | None
) -> Iterator[Message]:
    """`trees` is None where their ids could not be read."""
    if item.tree and trees is not None and item.tree not in trees:
        yield _no_tree(Key("tree"), item.tree, trees)
    listed = [event.name for event in events if event.listed]
    for event in (event for event in events if event.name in item.events):
        own = event.own
        keys = "frequency_per_year", item.RATE_KEY, *_KEYS_OF[event.kind], *item.event_keys(event, state)
        usable = list(dict.fromkeys(keys))
        for unusable in (each for each in own.given if each not in usable):
            yield Message(
                "{key} means nothing for this event. It takes: {keys}.",
                key=event_key(event, unusable),
                keys=joined((Key(each, typed=True) for each in usable), ", "),
            )
        yield from _frequency_faults(event, listed)
        if own.tree and trees is not None and own.tree not in trees:
            yield _no_tree(event_key(event, "tree"), own.tree, trees)
        if own.phase == "gas" and "phase" in usable:
            yield Message(
                '{key} is "gas", but a hole in this vessel lets out "liquid" or "vapour".',
                key=event_key(event, "phase"),
            )
        yield from item.hole_faults(event)


def _frequency_faults(event: ItemEvent, listed: list[str]) -> Iterator[Message]:
    key = Key("events", event.name, typed=True)
    given = [each for each in FREQUENCY_KEYS if each in event.own.given]
    if given[1:]:
        yield Message(
            "{event}: both {keys} are given. Keep one of them.", event=key, keys=all_of(map(Key, given))
        )
    if event.kind == "vent" and not given:
        yield Message(
            "{event} has no frequency in the tables. Give its {key}.",
            event=key,
            key=Key("frequency_per_year", typed=True),
        )
    is_a_slip = event.name.lower() in listed or not (given and event.own.hole_mm)
    if event.kind == "hole" and not event.listed and is_a_slip:
        yield Message(
            "{event} is no event of this item. {suggestion} A leak of your own needs a frequency and {key}.",
            event=key,
            suggestion=suggestion(event.name, listed),
            key=Key("hole_mm", typed=True),
        )


def _no_tree(key: Key, name: str, trees: Collection[str]) -> Message:
    remedy = (
        suggestion(name, trees)
        if trees
        else Message("Add a {table} with that id.", table=Heading("[[tree]]"))
    )
    return Message('{key} is "{name}", which is no tree. {remedy}', key=key, name=name, remedy=remedy)
