"""A draft's items as the editor's map and lists show them."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from georisk.api.editing.chart import Chart, geometry_in
from georisk.api.editing.draft import Address, Tables, entries_at, value_at
from georisk.language import Language
from georisk.readers.inbox import Row
from georisk.site.model import EQUIPMENT, ROLES
from georisk.siting.moving import LISTS
from georisk.writers import sketch
from georisk.writers.sketch import Kind

Shape = dict[str, Any]

_KINDS = {
    "boundary": sketch.BOUNDARY,
    "area": sketch.AREAS,
    "bund": Kind("", "#111111", "#d9c9a3", 2, fill_opacity=0.45),
    "residential": Kind("", "#4a5561", "#c3ccd5", 1, fill_opacity=0.5),
    "passing": sketch.PASSING,
    "failing": sketch.FAILING,
    "building": sketch.BUILDINGS,
    "burning_object": sketch.BURNING,
    "scenario": sketch.STATED,
    **{name: sketch.FAMILIES[model.FAMILY] for name, model in EQUIPMENT.items()},
}
LOOKS = {
    name: {
        "color": kind.line,
        "weight": kind.weight,
        "dashArray": " ".join(map(str, kind.dashes)) or None,
        "fill": kind.fill is not None,
        "fillColor": kind.fill,
        "fillOpacity": 0.4 if name in ("passing", "failing") else kind.fill_opacity,
    }
    for name, kind in _KINDS.items()
}
"""Leaflet's options for each kind of shape."""

# A work area is often traced over its bund's own wall.
_WALL_M = 0.1
PIPES = [name for name, model in EQUIPMENT.items() if model.IS_LINE]


def items_of(tables: Tables) -> Iterator[tuple[Address, Tables]]:
    for role in (role for role in ROLES if isinstance(tables.get(role), list)):
        yield from entries_at(tables, (role,))


def own_shapes(tables: Tables, chart: Chart) -> list[Shape]:
    """The largest first, so that each can be reached."""
    placed = _placed(tables, chart)
    found = []
    for address in sorted(placed, key=lambda address: -placed[address].area):
        if shape := _shape(str(address[0]), value_at(tables, address), placed[address], chart):
            found.append(shape | {"address": address, "carries": _carried(tables, address, placed)})
    return found


def layer_shapes(rows: Sequence[Row], chart: Chart) -> list[Shape]:
    placed = {index: row.geometry for index, row in enumerate(rows) if row.geometry is not None}
    found = []
    for index in sorted(placed, key=lambda index: -placed[index].area):
        if shape := _shape(rows[index].role, rows[index].values, placed[index], chart):
            found.append(shape | {"row": index})
    return found


def carried_by(tables: Tables, address: Address, chart: Chart) -> list[Address]:
    """What stands in a bund, and so moves with it. The rule is that of `georisk place`."""
    return _carried(tables, address, _placed(tables, chart))


def left_behind(tables: Tables, address: Address, rows: Sequence[Row], chart: Chart) -> list[str]:
    """The equipment of layers that stands in a bund, and cannot be moved with it."""
    bund = _placed(tables, chart).get(address) if address[0] == "bund" else None
    return [
        str(row.values.get("id"))
        for row in rows
        if bund and row.role == "equipment" and row.geometry and bund.intersects(row.geometry.centroid)
    ]


def size_of(item: Tables, chart: Chart, say: Language) -> str:
    geometry = geometry_in(item)
    if geometry is None or not (ground := chart.on_ground(geometry)).length:
        return ""
    if ground.area:
        return say("{area} m²", area=round(ground.area, 1))
    return say("{length} m long", length=round(ground.length, 1))


def _placed(tables: Tables, chart: Chart) -> dict[Address, BaseGeometry]:
    found = {address: geometry_in(item) for address, item in items_of(tables)}
    on_ground = zip(found, chart.on_ground(np.array(list(found.values()), dtype=object)), strict=True)
    return {
        address: ground
        for address, ground in on_ground
        if ground is not None and np.isfinite(shapely.get_coordinates(ground)).all()
    }


def _carried(tables: Tables, address: Address, placed: dict[Address, BaseGeometry]) -> list[Address]:
    if address[0] != "bund" or address not in placed:
        return []
    inside = shapely.make_valid(placed[address])
    with_wall = inside.buffer(_WALL_M)

    def stands_in(other: Address) -> bool:
        if other[0] == "equipment" and value_at(tables, (*other, "type")) not in PIPES:
            return bool(inside.intersects(placed[other].centroid))
        return bool(with_wall.covers(shapely.make_valid(placed[other])))

    return [other for other in placed if other[0] in LISTS and other[0] != "bund" and stands_in(other)]


def _shape(role: str, values: Tables, ground: BaseGeometry, chart: Chart) -> Shape | None:
    if not (shape := chart.outline(ground)):
        return None
    kind = str(values.get("type")) if role == "equipment" else role
    shape |= {"name": str(values.get("id", "")), "look": kind if kind in LOOKS else "tank"}
    diameter_m = values.get("diameter_m")
    is_round = (kind in EQUIPMENT and EQUIPMENT[kind].IS_ROUND) or role == "burning_object"
    if (
        is_round
        and ground.geom_type == "Point"
        and isinstance(diameter_m, int | float)
        and 0 < diameter_m < 1e4
    ):
        shape["shell"] = chart.outline(ground.buffer(diameter_m / 2))
    return shape
