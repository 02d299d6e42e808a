"""What a workbook shows and calamine leaves out. It gives an error as an empty cell, and 85 % as 0.85."""

import io
import re
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree

from georisk.errors import GeoriskError
from georisk.messages import Message, reason
from georisk.readers.files import File
from georisk.readers.limits import MOST_TABLE_CELLS, within

Cell = tuple[int, int]
"""Row and column, from 0."""

ERROR, NO_VALUE = Message("a formula's error"), Message("a formula with no saved value")
PER_CENT = "per cent"
TRIM = Message("Delete the rows and columns beyond the table.")

_CELL = re.compile(rb"<(?:\w+:)?c\b([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_PLACE = re.compile(rb"""\br=["']([A-Z]+)(\d+)""")
_ROW = re.compile(rb'<(?:\w+:)?row\b(?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
_BUILT_IN_PER_CENT = ("9", "10")


@dataclass
class Marks:
    cells: dict[Cell, str] = field(default_factory=dict)
    """`PER_CENT`, or a message that says why the cell shows no value."""
    hidden_rows: list[range] = field(default_factory=list)
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)


def _is_per_cent(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def _check_size(rows: int, columns: int, sheet: str) -> None:
    """Calamine takes memory for every cell up to the last."""
    within(rows * columns, MOST_TABLE_CELLS, Message('cells in sheet "{sheet}"', sheet=sheet), TRIM)


def xlsx_marks(parts: dict[str, File]) -> dict[str, Marks]:
    try:
        book, links = (
            ElementTree.fromstring(parts[each].read())
            for each in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
        )
        targets = {each.get("Id"): each.get("Target", "") for each in links}
        styles = ElementTree.fromstring(parts["xl/styles.xml"].read() if "xl/styles.xml" in parts else "<a/>")
        own = (each for each in styles.iterfind("{*}numFmts/*") if _is_per_cent(each.get("formatCode", "")))
        formats = {*_BUILT_IN_PER_CENT, *(each.get("numFmtId") for each in own)}
        per_cent = {
            n for n, each in enumerate(styles.iterfind("{*}cellXfs/*")) if each.get("numFmtId") in formats
        }
        found = {}
        for sheet in book.iterfind("{*}sheets/*"):
            target = targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
            part, name = (
                parts.get(target[1:] if target.startswith("/") else f"xl/{target}"),
                sheet.get("name", ""),
            )
            found[name] = _xlsx_sheet(part.read() if part else b"", name, per_cent)
    except (KeyError, StopIteration, ElementTree.ParseError):
        raise GeoriskError(
            Message("it is no XLSX workbook that can be read. Save it as XLSX again.")
        ) from None
    return found


def _xlsx_sheet(xml: bytes, name: str, per_cent: set[int]) -> Marks:
    marks, rows, columns = Marks(), 0, 0
    marks.hidden_rows = [range(int(each) - 1, int(each)) for each in _ROW.findall(xml)]
    for attributes, inside in (each.groups() for each in _CELL.finditer(xml)):
        if not (place := _PLACE.search(attributes)):
            continue
        row = int(place[2])
        column = sum(26**power * (letter - 64) for power, letter in enumerate(reversed(place[1])))
        rows, columns = max(rows, row), max(columns, column)
        if b't="e"' in attributes:
            marks.cells[row - 1, column - 1] = ERROR
        elif b"<f" in inside and b't="str"' not in attributes and not re.search(rb"<v>[^<]", inside):
            marks.cells[row - 1, column - 1] = NO_VALUE
        elif per_cent and (style := re.search(rb'\bs="(\d+)"', attributes)) and int(style[1]) in per_cent:
            marks.cells[row - 1, column - 1] = PER_CENT
    _check_size(rows, columns, name)
    return marks


def ods_marks(xml: bytes) -> dict[str, Marks]:
    found: dict[str, Marks] = {}
    name, row, column, rows, columns, height = "", 0, 0, 0, 0, 0
    try:
        for event, element in ElementTree.iterparse(io.BytesIO(xml), ("start", "end")):
            tag = element.tag.rpartition("}")[2]
            if event == "end":
                element.clear()
                continue
            own = {key.rpartition("}")[2]: value for key, value in element.items()}
            if tag == "table":
                name, row, rows, columns, height = own.get("name", ""), 0, 0, 0, 0
                found[name] = Marks()
            elif tag == "table-row":
                row, column, height = row + height, 0, int(own.get("number-rows-repeated", 1))
                found[name].hidden_rows += [range(row, row + height)] * ("visibility" in own)
            elif tag in ("table-cell", "covered-table-cell"):
                width = int(own.get("number-columns-repeated", 1))
                if "value-type" in own or "formula" in own:
                    rows, columns = max(rows, row + height), max(columns, column + width)
                    _check_size(rows, columns, name)
                    _mark_ods(found[name], own, range(row, row + height), range(column, column + width))
                column += width
    except (KeyError, ValueError, ElementTree.ParseError):
        raise GeoriskError(Message("it is no ODS workbook that can be read. Save it again.")) from None
    return found


def _mark_ods(marks: Marks, own: dict[str, str], rows: range, columns: range) -> None:
    kind = own.get("value-type")
    is_empty = "formula" in own and not own.keys() & {"value", "string-value", "date-value", "boolean-value"}
    marks_by_kind = {"error": ERROR, "percentage": PER_CENT, "": NO_VALUE if is_empty else None}
    if mark := marks_by_kind.get(kind or ""):
        marks.cells.update(((row, column), mark) for row in rows for column in columns)
    down, across = (int(own.get(f"number-{each}-spanned", 1)) for each in ("rows", "columns"))
    if down * across > 1:
        marks.merged.append(((rows[0], columns[0]), (rows[0] + down - 1, columns[0] + across - 1)))


def xls_marks(content: bytes, name: str) -> Marks:
    import xlrd

    try:
        book: Any = xlrd.open_workbook(
            file_contents=content,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            logfile=io.StringIO(),
            ignore_workbook_corruption=True,
        )
        sheet = book.sheet_by_name(name)
        formats = {key for key, each in book.format_map.items() if _is_per_cent(each.format_str or "")}
        marks = Marks(
            hidden_rows=[range(row, row + 1) for row, each in sheet.rowinfo_map.items() if each.hidden]
        )
        for row, cells in enumerate(sheet.get_rows()):
            for column, cell in enumerate(cells):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    marks.cells[row, column] = ERROR
                elif cell.ctype == xlrd.XL_CELL_NUMBER and book.xf_list[cell.xf_index].format_key in formats:
                    marks.cells[row, column] = PER_CENT
    except Exception as error:  # xlrd has no one class for a damaged file.
        text = Message(
            "it is no XLS workbook that can be read ({cause}). Save it as XLSX.", cause=reason(error)
        )
        raise GeoriskError(text) from None
    return marks
