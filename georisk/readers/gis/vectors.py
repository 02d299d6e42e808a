"""GeoPackage, Shapefile, KML and MapInfo, through GDAL.

GDAL chooses its driver by content, and some drivers follow addresses. So it gets only copies whose first
bytes have been checked.
"""

import codecs
import re
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from pyproj import CRS
from pyproj.exceptions import CRSError

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, verbatim
from georisk.readers.encoding import decode, encoding_of_cells, in_encoding, known_encoding
from georisk.readers.files import File
from georisk.readers.gis import kml
from georisk.readers.limits import rows_within_limit
from georisk.readers.records import Record, Records, chosen_part, damaged

FORMATS = {
    ".gpkg": "GeoPackage",
    ".shp": "Shapefile",
    ".kml": "KML",
    ".tab": "MapInfo TAB",
    ".mif": "MapInfo MIF",
}

_STARTS = {
    ".gpkg": rb"SQLite format 3\0",
    ".shp": rb"\0\0\x27\x0a",
    ".tab": rb"(?i)\s*!table",
    ".mif": rb"(?i)\s*version",
}
_PARTS = {".shp": (".shx", ".dbf"), ".tab": (".dat", ".map", ".id"), ".mif": (".mid",)}
_BYTES_AS_TEXT = "ISO-8859-1"
_DBF_PAGES = {0x26: "cp866", 0x65: "cp866", 0xC9: "cp1251"}
_CHARSETS = {b"windowscyrillic": "cp1251", b"codepage866": "cp866", b"windowslatin2": "cp1250"}
_MIF_OBJECT = re.compile(
    rb"(?im)^\s*(?:none|point|line|pline|region|arc|text|rect|roundrect|ellipse|multipoint)\b"
    rb"(?! +(?:char|int|small|dec|float|date|log|time|large))"
)
_CHARSET = re.compile(rb'(?i)(charset\s+"?)([\w-]+)')


def read_gis(file: File, layer: str | None, encoding: str | None) -> Records:
    import pyogrio
    import pyogrio.raw

    name, is_paged = FORMATS[file.suffix], file.suffix in _PARTS
    folder_name, declared = None, None
    doubts: list[Message] = []
    if file.suffix == ".kml":
        content, folder_name, doubts = kml.one_folder(file, layer, encoding)
        parts, layer = {".kml": content}, None
    else:
        parts, declared = _parts(file)
    options = {"encoding": _BYTES_AS_TEXT} if is_paged else {}
    with tempfile.TemporaryDirectory(prefix="georisk-") as folder, _gdal(name, folder) as complaints:
        for suffix, content in parts.items():
            (Path(folder) / f"layer{suffix}").write_bytes(content)
        path = Path(folder) / f"layer{file.suffix}"
        names = [file.stem] if is_paged else [str(each) for each, _ in pyogrio.list_layers(path)]

        def info(layer: str) -> Any:
            return pyogrio.read_info(path, layer=names.index(layer), force_feature_count=True, **options)

        chosen = chosen_part(layer, names, "layer", lambda each: info(each)["features"] > 0)
        about = info(chosen)
        rows_within_limit(about["features"])
        meta, fids, wkb, arrays = pyogrio.raw.read(
            path,
            layer=names.index(chosen),
            force_2d=True,
            datetime_as_string=True,
            return_fids=True,
            **options,
        )
        labels = []
        if name.startswith("MapInfo"):
            only_texts = {"where": "OGR_STYLE LIKE 'LABEL%'", "return_fids": True}
            labels = pyogrio.raw.read(path, **only_texts, **options)[1].tolist()
    doubts += _check_counts(parts, len(fids))
    columns = dict(zip(meta["fields"].tolist(), map(_cells, arrays), strict=True))
    if about["fid_column"].lower() == "id":
        columns["id"] = fids.tolist()
    kind = verbatim(name)
    if is_paged:
        columns, encoding = _decoded(columns, encoding, declared)
        kind = in_encoding(name, encoding)
    rows = [
        Record(index + 1, {column: cells[index] for column, cells in columns.items()})
        for index in range(len(fids))
    ]
    _add_geometry(rows, wkb)
    if labels:
        rows = [row for row, is_a_label in zip(rows, np.isin(fids, labels), strict=True) if not is_a_label]
        doubts.append(Message("its {count} text objects are no rows, and are left out.", count=len(labels)))
    part = chosen if len(names) > 1 else folder_name
    records = Records(kind, rows, ("layer", part) if part else None, warnings=doubts + complaints)
    _set_crs(records, meta["crs"], ".prj" in parts)
    if file.suffix == ".kml":
        kml.tidy(records)
    return records


def _parts(file: File) -> tuple[dict[str, bytes], str | None]:
    """Each file of the set by its suffix, and the encoding that they declare."""
    content, suffix, declared = file.read(), file.suffix, None
    content = content.removeprefix(codecs.BOM_UTF8)
    if not re.match(_STARTS[suffix], content[:10_000]) or b"<OGRVRT" in content[:10_000]:
        raise GeoriskError(
            Message(
                "it is no {format} file, whatever its name says. Export it again.", format=FORMATS[suffix]
            )
        )
    parts = {suffix: content}
    if suffix == ".tab" and (
        b"isseamless" in content.lower() or not re.search(rb"(?i)type\s+native", content)
    ):
        raise GeoriskError(
            Message("it only points at other tables or at a raster. In MapInfo, save a copy of it.")
        )
    for needed in _PARTS.get(suffix, ()):
        if (part := file.beside(needed)) is None:
            raise GeoriskError(
                Message(
                    '"{name}" is missing, which belongs beside it. Copy the whole set.',
                    name=file.stem + needed,
                )
            )
        parts[needed] = part.removeprefix(codecs.BOM_UTF8) if needed == ".mid" else part
    # While a GIS has it open, the latest edits are only in this journal.
    if suffix == ".gpkg" and (journal := file.beside(".gpkg-wal")):
        parts[".gpkg-wal"] = journal
    elif suffix == ".shp":
        parts |= {".prj": decode(prj, errors="replace")[0].encode()} if (prj := file.beside(".prj")) else {}
        declared = _page(file.beside(".cpg")) or _DBF_PAGES.get(int.from_bytes(parts[".dbf"][29:30]))
    elif suffix in _PARTS and (charset := _CHARSET.search(content)):
        declared = _CHARSETS.get(charset[2].lower())
        parts[suffix] = _CHARSET.sub(rb"\1Neutral", content, count=2 if suffix == ".tab" else 1)
    return parts, declared


def _page(cpg: bytes | None) -> str | None:
    name = (cpg or b"").decode("ascii", "ignore").strip()
    try:
        return known_encoding(re.sub(r"(?i)^(ansi|oem)? ?(?=\d+$)", "cp", name)) if name else None
    except GeoriskError:
        return None


@contextmanager
def _gdal(name: str, folder: str) -> Iterator[list[Message]]:
    """Gives GDAL's warnings once the block has ended."""
    from pyogrio import errors

    failures = errors.DataSourceError, errors.DataLayerError, UnicodeDecodeError, IndexError
    complaints: list[Message] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            yield complaints
        except failures as error:
            cause = str(error).replace(folder, "").split(";")[0].strip(". \n")
            raise damaged(name, cause) from None
    texts = (str(each.message).replace(folder, "") for each in caught if each.category is RuntimeWarning)
    complaints += (
        Message("GDAL says: {text}", text=text)
        for text in dict.fromkeys(texts)
        if "Non closed ring" not in text
    )


def _cells(array: Any) -> list[Any]:
    # By way of its decimals, or 0.85 in single precision would become 0.8500000238.
    values = (array.astype(str).astype(float) if array.dtype == np.float32 else array).tolist()
    return [
        each.tolist() if isinstance(each, np.ndarray) else None if each != each else each for each in values
    ]


def _decoded(
    columns: dict[str, list[Any]], stated: str | None, declared: str | None
) -> tuple[dict[str, list[Any]], str]:
    texts = {*columns, *(cell for cells in columns.values() for cell in cells if isinstance(cell, str))}
    raw = {text: text.encode(_BYTES_AS_TEXT) for text in sorted(texts)}
    encoding = known_encoding(stated) if stated else encoding_of_cells(list(raw.values()), declared)
    decoder = codecs.getincrementaldecoder(encoding)
    try:
        text_of = {text: decoder().decode(content) for text, content in raw.items()}
    except UnicodeError:
        raise GeoriskError(
            Message(
                'its text is not {encoding}. Give the layer\'s {key}, such as "cp1251".',
                encoding=encoding,
                key=Key("encoding", typed=True),
            )
        ) from None
    if len({text_of[name] for name in columns}) < len(columns):
        raise GeoriskError(Message("two of its columns have the same name once it is cut short. Rename one."))
    return {
        text_of[name]: [text_of[cell] if isinstance(cell, str) else cell for cell in cells]
        for name, cells in columns.items()
    }, encoding


def _add_geometry(rows: list[Record], wkb: Any) -> None:
    if wkb is None:
        return
    with np.errstate(invalid="ignore"):
        geometries = shapely.from_wkb(wkb, on_invalid="ignore")
    for row, geometry, raw in zip(rows, geometries, wkb, strict=True):
        row.geometry = geometry
        if geometry is None and raw is not None:
            row.geometry, row.was_open = shapely.from_wkb(raw, on_invalid="fix"), True
            if not row.geometry:
                row.fault = Message("geometry cannot be read, or has too few points. Redraw it.")


def _set_crs(records: Records, text: str | None, has_prj: bool) -> None:
    try:
        crs = CRS.from_user_input(text).to_2d() if text else None
    except CRSError:
        crs = None
    if crs is None and (text or has_prj):
        records.crs_fault = Message(
            "the system that it names cannot be read. Give the layer's {key}.", key=Key("crs", typed=True)
        )
    if crs is None or crs.name.startswith("Undefined"):
        return
    if crs.is_projected or crs.is_geographic:
        records.crs = crs
    elif (metres := crs.axis_info[0].unit_conversion_factor) != 1:
        records.notes.append(
            Message("its unit is the {unit}, {size:g} m", unit=crs.axis_info[0].unit_name, size=metres)
        )
        for row in records.rows:
            row.geometry = shapely.transform(row.geometry, lambda points: points * metres)


def _check_counts(parts: dict[str, bytes], count: int) -> Iterator[Message]:
    """GDAL stops at the end of the shortest part."""
    if ".dbf" in parts:
        counts = {int.from_bytes(parts[".dbf"][4:8], "little"), (len(parts[".shx"]) - 100) // 8}
    elif ".mid" in parts:
        objects = (
            len(_MIF_OBJECT.findall(parts[".mif"])) if b"ollection" not in parts[".mif"].lower() else count
        )
        counts = {
            count,
            objects,
            max(len(parts[".mid"].rstrip().splitlines()), min(count, len(parts[".mid"].splitlines()))),
        }
        if not parts[".mid"].endswith((b"\n", b"\r")):
            yield Message("its MID file stops within its last line. Is it cut short?")
    else:
        return
    if len(counts) > 1:
        raise GeoriskError(
            Message(
                "its files have {least} and {most} rows, so one is cut short. Export it again.",
                least=min(counts),
                most=max(counts),
            )
        )
