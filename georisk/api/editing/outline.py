"""What a draft holds, for a list."""

from collections import Counter
from dataclasses import dataclass

from georisk.api.editing.draft import Address, Tables, entries_at
from georisk.api.editing.forms import title_of
from georisk.api.editing.names import label_of
from georisk.api.editing.study import Layers
from georisk.api.editing.typing_in import as_typed
from georisk.language import Language
from georisk.messages import N
from georisk.writers.labels import key_unit

_LISTS = {
    "equipment": N("Equipment"),
    "bund": N("Bunds"),
    "scenario": N("Stated scenarios"),
    "building": N("Buildings"),
    "burning_object": N("Burning objects"),
    "residential": N("Residential zones"),
    "area": N("Work areas"),
    "worker": N("Workers"),
    "boundary": N("Site boundary"),
    "substance": N("Substances"),
    "tree": N("Event trees"),
}


@dataclass(frozen=True)
class OutlineGroup:
    title: str
    items: list[tuple[Address, str, str]]
    """Each with its name and its type."""
    files: list[tuple[str, int]]
    """Other files, with the number of items that each gives."""


def groups_of(tables: Tables, layers: Layers, say: Language) -> list[OutlineGroup]:
    counts = Counter((row.role, row.origin.file) for row in layers.rows)
    groups = (
        OutlineGroup(
            say(title),
            [
                (address, title_of(tables, address, say), say.term(str(item.get("type", ""))))
                for address, item in entries_at(tables, (role,))
                if address[1:]
            ],
            [(say.message(file), count) for (own, file), count in counts.items() if own == role],
        )
        for role, title in _LISTS.items()
    )
    return [group for group in groups if group.items or group.files]


def layer_item(layers: Layers, index: int, say: Language) -> tuple[str, str, list[tuple[str, str]]]:
    """Its name, where it is edited, and its values."""
    row = layers.rows[index]
    values = [
        (label_of(key, say), f"{as_typed(value, say)} {key_unit(key, say)}".strip())
        for key, value in row.values.items()
        if key != "id"
    ]
    place = row.origin.where
    return str(row.values.get("id", "")), say("It is edited in {place}.", place=place), values


def layer_areas(layers: Layers) -> list[str]:
    return [str(row.values.get("id")) for row in layers.rows if row.role == "area"]
