"""A DXF drawing: its text, its units, its place on the earth, and all that its model space holds."""

import io
import logging
import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.tools.codepage import toencoding
from pyproj import CRS

from georisk.errors import GeoriskError
from georisk.language import term
from georisk.messages import Key, Message
from georisk.readers.cad.dxf_shapes import layer_of, pieces
from georisk.readers.encoding import decode, in_encoding
from georisk.readers.files import File
from georisk.readers.limits import MOST_ROWS, within
from georisk.site.drawing import UNIT_CODES
from georisk.site.frame import Affine, parse_crs
from georisk.vocabulary import unit_named

_BINARY = b"AutoCAD Binary DXF"
_UNITS = Message(
    "Give {key}: {units}.", key=Key("units", typed=True), units=", ".join(f'"{each}"' for each in UNIT_CODES)
)
_GEOGRAPHIC = 3
_USERS_SCALE = 2


@dataclass(frozen=True)
class Opened:
    """An open drawing."""

    document: Any
    format: Message
    units: str
    crs: CRS | None
    to_crs: Affine
    """From its coordinates to metres, or to its own `crs`."""
    notes: list[Message]

    @property
    def hidden_layers(self) -> set[str]:
        return {each.dxf.name.lower() for each in self.document.layers if each.is_off() or each.is_frozen()}

    def entities(self, keep_whole: bool) -> Iterator[tuple[Any, str, str]]:
        """Each with its layer, and the handle that finds it. A block with attributes may be kept whole."""
        for entity in self.document.modelspace():
            for each, layer in unfolded(entity, layer_of(entity), keep_whole):
                yield each, layer, f"{entity.dxftype()} {entity.dxf.handle}"


def unfolded(entity: Any, layer: str, keep_whole: bool) -> Iterator[tuple[Any, str]]:
    # The other states of a dynamic block are kept so.
    if entity.dxf.is_supported("invisible") and entity.dxf.invisible:
        return
    if entity.dxftype() != "INSERT" or is_external(entity) or (keep_whole and entity.attribs):
        yield entity, layer
        return
    skipped: list[Any] = []
    for piece, own in pieces(entity, layer, skipped):
        yield from unfolded(piece, own, keep_whole)
    yield from ((Unplaced(each.dxftype()), layer) for each in skipped)


@dataclass(frozen=True)
class Unplaced:
    """An entity that cannot be moved to where its block is."""

    kind: str

    def dxftype(self) -> str:
        return Message("{entity} in a block", entity=self.kind)


def is_external(insert: Any) -> bool:
    block = insert.block()
    return block is None or bool(block.block.is_xref)


@contextmanager
def damage_reported() -> Iterator[None]:
    """ezdxf logs what it mends, and fails in many ways on what it cannot."""
    log = logging.getLogger("ezdxf")
    level = log.level
    log.setLevel(logging.CRITICAL)
    try:
        yield
    except (
        DXFError,
        struct.error,
        ArithmeticError,
        AttributeError,
        LookupError,
        StopIteration,
        TypeError,
        ValueError,
    ) as error:
        cause = str(error).removeprefix("DXFStructureError: ").strip(". \n") or Message("it ends too soon")
        text = Message(
            "it is a damaged DXF file: {cause}. Open it in a CAD program, run AUDIT, and save it again.",
            cause=cause,
        )
        raise GeoriskError(text) from None
    finally:
        log.setLevel(level)


def open_drawing(file: File, encoding: str | None, units: str | None, with_crs: bool) -> Opened:
    """`units` is the user's word, which comes before the drawing's."""
    content = file.read()
    document: Any
    if content.startswith(_BINARY):
        document, name = Drawing.load(binary_tags_loader(content, errors="replace")), Message("binary DXF")
    else:
        page = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", content[:100_000])
        # From AutoCAD 2007 the text is UTF-8, whatever the page says. A program's own data may be in either.
        is_recent = re.search(rb"\$ACADVER\s+1\s+AC10[2-9]", content[:100_000])
        declared = toencoding(page[1].decode()) if page and not is_recent else None
        text, encoding = decode(content, encoding, declared, "replace")
        document, name = Drawing.read(io.StringIO(_with_version(text), None)), in_encoding("DXF", encoding)
    in_block: dict[str, int | None] = {}
    within(
        _count(document.modelspace(), in_block),
        MOST_ROWS,
        Message("entities, with those in blocks"),
        Message("Export fewer layers."),
    )

    # ezdxf would not scale an array's spacing with the block that holds it.
    for block in (each for each in document.blocks if each.name in in_block):
        for array in [each for each in block.query("INSERT") if each.mcount > 1]:
            for copy in array.multi_insert():
                block.add_entity(copy)
            block.delete_entity(array)

    code = document.header.get("$INSUNITS")
    own = next((name for name, each in UNIT_CODES.items() if each == code), None)
    if not (chosen := units or own):
        raise GeoriskError(
            Message(
                "the drawing does not say what its unit is ($INSUNITS is {code}). {remedy}",
                code=code or Message("unset"),
                remedy=_UNITS,
            )
        )
    notes = [
        Message("unit: {unit}, in place of its own {own}", unit=term(chosen), own=term(own))
        if own and own != chosen
        else Message("unit: {unit}", unit=term(chosen))
    ]
    metres = float(unit_named(chosen).size)
    if geodata := document.modelspace().get_geodata():
        if with_crs:
            return Opened(
                document,
                name,
                chosen,
                *_placed(geodata, metres if units else None),
                [*notes, Message("placed by its GEODATA")],
            )
        notes.append(Message("its GEODATA is not used"))
    return Opened(document, name, chosen, None, (metres, 0, 0, 0, metres, 0), notes)


def _with_version(text: str) -> str:
    """With no header ezdxf would make up a unit, and lose the layer and the closing of a later polyline."""
    if "$ACADVER" in text[:100_000]:
        return text
    version = f"9\n$ACADVER\n1\n{'AC1015' if 'AcDbEntity' in text else 'AC1009'}\n"
    found, count = re.subn(r"(SECTION\s+2\s+HEADER\s*?\n)", lambda head: head[1] + version, text, count=1)
    return found if count else f"0\nSECTION\n2\nHEADER\n{version}0\nENDSEC\n{text}"


def _count(entities: Any, in_block: dict[str, int | None]) -> int:
    total = 0
    for entity in entities:
        if entity.dxftype() != "INSERT" or is_external(entity):
            total += 1
            continue
        if (name := entity.dxf.name) not in in_block:
            in_block[name] = None
            in_block[name] = max(_count(entity.block(), in_block), 1)
        if (count := in_block[name]) is None:
            raise GeoriskError(
                Message('block "{name}" holds itself. Run AUDIT, and save the drawing again.', name=name)
            )
        total += entity.mcount * count
    return total


def _placed(geodata: Any, unit_m: float | None) -> tuple[CRS | None, Affine]:
    try:
        code, _ = geodata.get_crs()
    except (DXFError, SyntaxError):
        code = None
    own, crs = geodata.dxf, parse_crs(f"EPSG:{code}") if code else None
    if not (crs and crs.is_projected) or own.coordinate_type == _GEOGRAPHIC:
        raise GeoriskError(
            Message(
                "its GEODATA names no map system with an EPSG code. Give the {key} of its coordinates.",
                key=Key("crs", typed=True),
            )
        )
    scale = (unit_m or own.horizontal_unit_scale) / crs.axis_info[0].unit_conversion_factor
    scale *= own.user_scale_factor if own.scale_estimation_method == _USERS_SCALE else 1
    north = complex(own.north_direction.x, own.north_direction.y)
    turn = scale * 1j * abs(north) / north
    shift = complex(*own.reference_point.vec2) - turn * complex(*own.design_point.vec2)
    return crs, (turn.real, -turn.imag, shift.real, turn.imag, turn.real, shift.imag)
