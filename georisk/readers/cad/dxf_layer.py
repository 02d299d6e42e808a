"""A drawing's layer as records, or its lines as a plan."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from ezdxf.lldxf.encoding import decode_dxf_unicode
from shapely.geometry.base import BaseGeometry

from georisk.errors import GeoriskError
from georisk.language import term
from georisk.messages import Message, joined, reason
from georisk.readers.cad.dxf import Opened, damage_reported, is_external, open_drawing
from georisk.readers.cad.dxf_blocks import block_shape, contents
from georisk.readers.cad.dxf_shapes import FILLS, is_round, shape_of
from georisk.readers.files import File
from georisk.readers.records import Record, Records, chosen_part
from georisk.site.frame import affine, moved

_TEXTS = ("TEXT", "MTEXT")
_LETTERING = (
    *_TEXTS,
    "ATTDEF",
    "DIMENSION",
    "ARC_DIMENSION",
    "LEADER",
    "MULTILEADER",
    "MLEADER",
    "TOLERANCE",
)
_ANNOTATIONS = (*_LETTERING, "ACAD_TABLE", "WIPEOUT", "IMAGE", "XLINE", "RAY", "VIEWPORT", "OLE2FRAME")
_SAME_GROUND = 0.95
_SMALLEST_OUTLINE_M = 1
_SMALLEST_DRAWING_M = 10
_DOUBTFUL = 3


def read_dxf(
    file: File, layer: str | None, encoding: str | None, units: str | None, with_crs: bool
) -> Records:
    with damage_reported():
        drawing = open_drawing(file, encoding, units, with_crs)
        by_layer: dict[str, list[tuple[Any, str]]] = {}
        spelt: dict[str, str] = {}
        for entity, name, handle in drawing.entities(keep_whole=True):
            by_layer.setdefault(spelt.setdefault(name.lower(), name), []).append((entity, handle))
        chosen = chosen_part(
            layer,
            list(by_layer),
            "layer",
            lambda name: any(not _is_annotation(each) for each, _ in by_layer[name]),
        )
        records = _records(drawing, chosen, by_layer[chosen])
        others = (each for name, found in by_layer.items() if name != chosen for each, _ in found)
        blocks = {
            each.dxf.name: each for each in others if each.dxftype() == "INSERT" and not is_external(each)
        }
        for name, placed in blocks.items():
            if any(
                own.lower() == chosen.lower() != "0" and not _is_annotation(each)
                for each, own in contents(placed)
            ):
                records.warnings.append(
                    Message(
                        'block "{name}" draws on it, but is placed on another layer, and is not read here.',
                        name=name,
                    )
                )
    geometries = moved(np.array([row.geometry for row in records.rows]), affine(drawing.to_crs))
    for row, geometry in zip(records.rows, geometries, strict=True):
        # Or a wall at 60 m would be at 60.00000000000001 m in a drawing in feet.
        row.geometry = (
            geometry if row.is_circle else shapely.transform(geometry, lambda points: points.round(8))
        )
    if units is None:
        records.warnings += check_size(geometries, drawing.units)
    return records


def visible_lines(drawing: Opened, layers: Sequence[str] | None) -> tuple[BaseGeometry, list[Message]]:
    """With a note of what is not drawn."""
    entities = [(entity, layer.lower()) for entity, layer, _ in drawing.entities(keep_whole=False)]
    names = list(dict.fromkeys(layer for _, layer in entities))
    shown = (
        {chosen_part(each, names, "layer", bool) for each in layers}
        if layers
        else set(names) - drawing.hidden_layers
    )
    lines: list[BaseGeometry] = []
    left_out: Counter[str] = Counter()
    for entity in (entity for entity, layer in entities if layer in shown):
        if (shape := shape_of(entity)) and shape.length:
            lines += list(shapely.get_parts(shape.boundary if shape.geom_type.endswith("Polygon") else shape))
        else:
            left_out[entity.dxftype()] += 1
    if not lines:
        raise GeoriskError(
            Message("it has no lines to draw. Check that they are in model space, and switched on.")
        )
    notes = [Message("not drawn: {entities}", entities=_tally(left_out))] if left_out else []
    return shapely.multilinestrings(lines), notes


def _tally(entities: Counter[str]) -> Message:
    return joined(
        (Message("{count} {kind}", count=count, kind=kind) for kind, count in entities.items()), ", "
    )


def check_size(geometries: Any, units: str) -> list[Message]:
    """A plan that is drawn in metres often keeps the millimetres or inches of its template."""
    points, areas_m2 = shapely.get_coordinates(geometries), np.atleast_1d(shapely.area(geometries))
    if units == "m" or not len(points):
        return []
    if np.any(areas_m2 > 0):
        what, size_m, least_m = (
            Message("its outlines"),
            np.sqrt(np.median(areas_m2[areas_m2 > 0])),
            _SMALLEST_OUTLINE_M,
        )
    else:
        what, size_m, least_m = (
            Message("all this"),
            np.ptp(points, axis=0).max() or np.abs(points).max(),
            _SMALLEST_DRAWING_M,
        )
    text = Message(
        "the drawing says that its unit is {unit}, which makes {what} {size:.3g} m across. "
        'Give units = "m" if it is drawn in metres, or units = "{typed}" if that size is right.',
        unit=term(units),
        what=what,
        size=size_m,
        typed=units,
    )
    if 0 < size_m < least_m:
        raise GeoriskError(text)
    return [text] * bool(0 < size_m < _DOUBTFUL * least_m)


def _is_annotation(entity: Any) -> bool:
    return entity.dxftype().split()[0] in _ANNOTATIONS


def _records(drawing: Opened, layer: str, entities: list[tuple[Any, str]]) -> Records:
    rows, fills, labels, hidden_layers = [], [], [], drawing.hidden_layers
    for entity, handle in entities:
        if entity.dxftype() in _TEXTS:
            labels.append(entity)
        elif not _is_annotation(entity):
            rows.append(_record(entity, handle, hidden_layers))
            fills.append(entity.dxftype() in FILLS)
    kept = _without_hatching(rows, fills)
    for number, row in enumerate(kept, start=1):
        row.number = number
    _add_labels(kept, labels)
    records = Records(drawing.format, kept, ("layer", layer), drawing.crs, given_columns=("block", "text"))
    records.drawing_units, records.from_drawing = drawing.units, drawing.to_crs
    left_out = Counter(entity.dxftype() for entity, _ in entities if _is_annotation(entity))
    left_out[Message("HATCH over an outline")] = len(rows) - len(kept)
    records.notes += drawing.notes
    if left_out.total():
        records.notes.append(Message("no rows: {entities}", entities=_tally(+left_out)))
    return records


def _record(entity: Any, handle: str, hidden_layers: set[str]) -> Record:
    """A block with attributes is one row. They are its columns."""
    record = Record(0, {}, entity=handle)
    if entity.dxftype() != "INSERT":
        record.geometry = shape_of(entity)
        if record.geometry is None:
            record.fault = Message(
                "a {entity} cannot be read. Explode it, or move it to another layer.", entity=entity.dxftype()
            )
        else:
            record.is_circle = is_round(entity)
        return record
    record.cells = {"block": decode_dxf_unicode(entity.dxf.name)}
    constant = [] if is_external(entity) else [each for each in entity.block().attdefs() if each.is_const]
    for attribute in (*constant, *entity.attribs):
        record.cells[decode_dxf_unicode(attribute.dxf.tag)] = _text(attribute)
    try:
        record.geometry, record.is_circle = block_shape(entity, hidden_layers)
    except GeoriskError as error:
        record.fault = Message('block "{name}" {fault}', name=record.cells["block"], fault=reason(error))
    return record


def _text(entity: Any) -> str:
    return str(decode_dxf_unicode(entity.plain_text()))


def _without_hatching(rows: list[Record], fills: list[bool]) -> list[Record]:
    """A hatch that fills outlines would count them twice. One with no outline is a row."""
    outlines = [row.geometry for row, fill in zip(rows, fills, strict=True) if not fill and row.geometry]
    valid = shapely.make_valid(np.array([each for each in outlines if each.area], dtype=object))
    tree = shapely.STRtree(valid)

    def is_outlined(fill: BaseGeometry) -> bool:
        near = (each for each in valid[tree.query(fill)] if each.intersection(fill).area > each.area / 2)
        return bool(
            shapely.union_all([fill.intersection(each) for each in near]).area >= _SAME_GROUND * fill.area
        )

    return [
        row
        for row, fill in zip(rows, fills, strict=True)
        if not (fill and row.geometry and is_outlined(row.geometry))
    ]


def _add_labels(rows: list[Record], labels: list[Any]) -> None:
    """A text is the `text` of the smallest outline that it stands in."""
    shapes = np.array([row.geometry for row in rows], dtype=object)
    tree = shapely.STRtree(shapes)
    for label in labels:
        place = (
            label.dxf.insert if label.dxftype() == "MTEXT" else label.ocs().to_wcs(label.get_placement()[1])
        )
        if len(around := tree.query(shapely.Point(place.vec2), "intersects")):
            cells = rows[around[np.argmin(shapely.area(shapes[around]))]].cells
            cells["text"] = f"{cells.get('text', '')} {_text(label)}".strip()
