"""What a problem calls the table of the site file that it is in."""

from collections.abc import Mapping
from typing import Any

from georisk.errors import Address, Origin
from georisk.messages import Heading, Message, N
from georisk.readers.keys import shown

_ENTRIES = {
    "boundary": N("boundary {name}"),
    "bund": N("bund {name}"),
    "equipment": N("equipment {name}"),
    "tree": N("tree {name}"),
    "scenario": N("scenario {name}"),
    "substance": N("substance {name}"),
    "building": N("building {name}"),
    "burning_object": N("burning_object {name}"),
    "residential": N("residential {name}"),
    "area": N("area {name}"),
    "worker": N("worker {name}"),
    "room": N("room {name}"),
    "segment": N("segment {name}"),
    "fire": N("fire {name}"),
    "explosion": N("explosion {name}"),
}


def table_origin(file: str, name: str) -> Origin:
    return Origin(file, Heading(f"[{name}]"), (name,))


def entry_place(kind: str, entry: Mapping[str, Any], position: int) -> Message:
    name = shown(entry["id"]) if "id" in entry else Message("number {number}", number=position + 1)
    return Message(_ENTRIES[kind], name=name)


def entry_address(address: Address, written: Any, position: int) -> Address:
    """A lone table may stand for a list of one."""
    return (*address, position) if isinstance(written, list) else address
