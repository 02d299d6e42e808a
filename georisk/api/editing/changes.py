"""What a person does to a draft. Each function is one step of undo."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any, Literal

import shapely
from shapely.geometry.base import BaseGeometry

from georisk.api.editing.chart import Chart, Place, geometry_in, joined, parts_of
from georisk.api.editing.draft import Address, Change, Draft, Tables, entries_at, value_at
from georisk.api.editing.shapes import PIPES, carried_by, items_of
from georisk.errors import GeoriskError
from georisk.messages import Message, N
from georisk.site.frame import moved
from georisk.site.model import EQUIPMENT

Drawn = Literal["point", "line", "polygon", "either"]

_TOO_FEW = Message("A line needs two points, and an outline three.")
# Short lists, which read best with an entry on each line.
_IN_ONE_LINE = ("wind", "branches")
_PLACES = ("area", "room")
# The keys in which each kind of item is named by others.
_NAMED_IN = {
    "area": ("presence",),
    "room": ("presence", "others_blocking_s", "walking_s", "reaches", "room"),
    "segment": ("to",),
    "substance": ("substance",),
    "tree": ("tree",),
}


@dataclass(frozen=True)
class Tool:
    """Adds one kind of item. It gives the item a name and a place, and never a figure."""

    title: str
    role: str
    stem: str
    drawn: Drawn | None
    values: Tables = field(default_factory=dict)


def _equipment(kind: str, title: str, stem: str, drawn: Drawn = "point") -> tuple[str, Tool]:
    assert kind in EQUIPMENT
    return kind, Tool(title, "equipment", stem, drawn, {"type": kind})


TOOLS = dict(
    [
        _equipment("tank", N("Tank"), N("T{number}")),
        ("bund", Tool(N("Bund"), "bund", N("B{number}"), "polygon")),
        _equipment("pipeline", N("Pipeline"), N("P{number}"), "line"),
        ("residential", Tool(N("Homes"), "residential", N("Homes {number}"), "either")),
        ("area", Tool(N("Work area"), "area", N("Area {number}"), "either")),
        ("worker", Tool(N("Worker"), "worker", N("Job {number}"), None)),
        ("boundary", Tool(N("Site boundary"), "boundary", N("Boundary {number}"), "polygon")),
        _equipment("vessel", N("Vessel"), N("V{number}")),
        _equipment("reactor", N("Reactor"), N("R{number}")),
        _equipment("refrigerated_tank", N("Refrigerated tank"), N("T{number}")),
        _equipment("pump", N("Pump"), N("N{number}")),
        _equipment("compressor", N("Compressor"), N("K{number}")),
        _equipment("hose", N("Hose"), N("H{number}")),
        _equipment("trunk_pipeline", N("Trunk pipeline"), N("P{number}"), "line"),
        ("scenario", Tool(N("Stated scenario"), "scenario", N("S{number}"), "either")),
        ("building", Tool(N("Building"), "building", N("Building {number}"), "polygon")),
        ("burning_object", Tool(N("Burning object"), "burning_object", N("Object {number}"), "either")),
        ("substance", Tool(N("Your own substance"), "substance", N("Substance {number}"), None)),
        ("tree", Tool(N("Event tree"), "tree", N("Tree {number}"), None)),
    ]
)
_PART_STEMS = {"room": N("Room {number}"), "segment": N("Segment {number}")}


def add_item(draft: Draft, tool: Tool, places: Sequence[Place] = (), chart: Chart | None = None) -> Address:
    """Two places make a rectangle, where an outline is wanted."""
    values = {"id": _free_name(draft.tables, draft.say(tool.stem)), **tool.values}
    if tool.drawn and chart:
        values["geometry"] = chart.text_of(_drawn(tool.drawn, chart.in_crs(places)))
    with draft.changing() as change:
        return change.append((tool.role,), values)


def add_entry(draft: Draft, address: Address) -> Address:
    """To a list within an item or a table, such as a building's rooms."""
    stem = _PART_STEMS.get(str(address[-1]))
    with draft.changing() as change:
        if address[-1] in _IN_ONE_LINE and not value_at(change.tables, address):
            change.put(address, [{}])
            return (*address, 0)
        return change.append(address, {"id": _free_name(draft.tables, draft.say(stem))} if stem else {})


def set_value(draft: Draft, address: Address, value: Any) -> None:
    """None takes the key out. What names an item follows its new name."""
    before = value_at(draft.tables, address)
    with draft.changing() as change:
        change.put(address, value)
        if address[-1] == "id" and address[2:] and before and value:
            # While two items share a name, nothing tells which of them is meant.
            kin = _names(draft.tables, address)
            if kin.count(str(before)) == 1 and value not in kin:
                _rename(change, address, str(before), value)


def move(draft: Draft, address: Address, start: Place, end: Place, chart: Chart) -> None:
    """From one point in the site's crs to another. A bund takes what stands in it."""
    shift = chart.shift(start, end)
    with draft.changing() as change:
        for each in (address, *carried_by(draft.tables, address, chart)):
            change.put((*each, "geometry"), chart.text_of(moved(_geometry(draft, each), shift)))


def copy_item(draft: Draft, address: Address, place: Place, chart: Chart) -> Address:
    """With its centre at that place on the map."""
    item, geometry = dict(value_at(draft.tables, address)), _geometry(draft, address)
    shift = chart.shift(
        [round(each, chart.decimals) for each in geometry.centroid.coords[0][:2]], *chart.in_crs([place])
    )
    stem = str(item.get("id", "")).rstrip("0123456789")
    item |= {
        "id": _free_name(draft.tables, f"{stem}{{number}}"),
        "geometry": chart.text_of(moved(geometry, shift)),
    }
    with draft.changing() as change:
        return change.append(address[:1], item)


def reshape(
    draft: Draft, address: Address, corner: Sequence[int], place: Place | None, is_new: bool, chart: Chart
) -> None:
    """Moves, adds or, with no place, removes one corner: by its part, its ring and its position."""
    geometry = _geometry(draft, address)
    parts, dimensions = parts_of(geometry), int(shapely.get_dimensions(geometry))
    ring, position = parts[corner[0]][corner[1]], corner[2]
    ring[position : position + (not is_new)] = chart.in_crs([place]) if place else []
    if len(ring) <= dimensions:
        raise GeoriskError(_TOO_FEW)
    set_value(draft, (*address, "geometry"), chart.text_of(joined(parts, dimensions)))


def set_corners(draft: Draft, address: Address, corners: list[list[float]], chart: Chart) -> None:
    """Of an item that has one ring or line, in the site's crs."""
    geometry = geometry_in(value_at(draft.tables, address))
    is_a_line = value_at(draft.tables, (*address, "type")) in PIPES
    drawn = _drawn("line" if is_a_line else "either", corners)
    if geometry is None or parts_of(drawn) != parts_of(geometry):
        set_value(draft, (*address, "geometry"), chart.text_of(drawn))


def _geometry(draft: Draft, address: Address) -> BaseGeometry:
    geometry = geometry_in(value_at(draft.tables, address) or {})
    if geometry is None:
        raise GeoriskError(Message("That item is no longer on the plan."))
    return geometry


def _drawn(drawn: Drawn, corners: list[list[float]]) -> BaseGeometry:
    if len(corners) == 1 and drawn in ("point", "either"):
        return shapely.Point(corners[0])
    if len(corners) < 2:
        raise GeoriskError(_TOO_FEW)
    if drawn == "line":
        return shapely.LineString(corners)
    return shapely.Polygon(corners) if corners[2:] else shapely.box(*shapely.MultiPoint(corners).bounds)


def _all_within(tables: Tables, address: Address) -> Iterator[tuple[Address, Tables]]:
    """A building's rooms and segments, and the rooms' fires and explosions."""
    for key in (*_PART_STEMS, "fire", "explosion"):
        for inner, entry in entries_at(tables, (*address, key)):
            yield inner, entry
            yield from _all_within(tables, inner)


def _everything(tables: Tables) -> list[tuple[Address, Tables]]:
    return [each for item in items_of(tables) for each in (item, *_all_within(tables, item[0]))]


def _names(tables: Tables, rival: Address) -> list[str]:
    """Those that could be taken for the name at that address. Areas and rooms are both places of work."""
    role = rival[-3]
    roles = _PLACES if role in _PLACES else (role,)
    return [
        str(item.get("id"))
        for address, item in _everything(tables)
        if address[-2] in roles and (role != "segment" or address[:2] == rival[:2])
    ]


def _free_name(tables: Tables, stem: str) -> str:
    taken = {str(item.get("id")) for _, item in _everything(tables)}
    return next(name for number in count(1) if (name := stem.replace("{number}", str(number))) not in taken)


def _rename(change: Change, named: Address, old: str, new: str) -> None:
    role = str(named[-3])
    for address, item in _everything(change.tables):
        if role == "segment" and address[:2] != named[:2]:
            continue
        for key in _NAMED_IN.get(role, ()):
            found = item.get(key)
            if found == old:
                change.put((*address, key), new)
            elif isinstance(found, list) and old in found:
                change.put((*address, key, found.index(old)), new)
            elif key != "room" and isinstance(found, dict) and old in found and new not in found:
                change.rename((*address, key, old), new)
