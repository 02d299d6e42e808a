"""The answer to "where may this go?", for the editor's map."""

from dataclasses import dataclass

import shapely

from georisk.api.editing.chart import Chart
from georisk.api.editing.draft import Address, Tables, value_at
from georisk.api.editing.shapes import Shape, carried_by
from georisk.api.editing.study import Layers, Study
from georisk.api.place import place, placement_lines
from georisk.errors import GeoriskError
from georisk.messages import Message

_PLACED = ("equipment", "scenario", "bund")


@dataclass(frozen=True)
class AllowedAnswer:
    lines: list[str]
    ground: Shape | None
    way: Shape | None
    """From where it stands to the nearest place."""
    move: tuple[tuple[float, float], tuple[float, float]] | None
    """The same in the site's crs, if the editor can make that move."""


def name_to_place(tables: Tables, layers: Layers, address: Address) -> str | None:
    """None for what `place` does not take."""
    if address[:1] == ("layer",):
        row = layers.rows[int(address[1])]
        return str(row.values.get("id")) if row.role in _PLACED else None
    is_placed = len(address) == 2 and address[0] in _PLACED
    return str(value_at(tables, (*address, "id"))) if is_placed else None


def where_may_it_go(study: Study, tables: Tables, address: Address, name: str, chart: Chart) -> AllowedAnswer:
    if not (site := study.site_apart()).boundaries:
        raise GeoriskError(Message("Draw the site boundary first. It is under “More”."))
    found = place(site, name, progress=study.progress)
    ground = chart.outline(chart.on_ground(found.allowed), is_large=True)
    if found.nearest is None or not found.summary["nearest"]["distance_m"]:
        return AllowedAnswer(placement_lines(found), ground, None, None)
    move = found.anchor, found.nearest
    own = 0 if address[0] == "layer" else 1 + len(carried_by(tables, address, chart))
    # What stands in a layer file cannot be moved from here.
    is_all_own = own == sum(map(len, found.summary["moves"].values()))
    way = chart.outline(chart.on_ground(shapely.LineString(move)))
    return AllowedAnswer(placement_lines(found), ground, way, move if is_all_own else None)
