"""CSV, XLSX, XLS and ODS files as rows of cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from georisk.errors import GeoriskError
from georisk.messages import Key, Message, quoted, reason, some_of, verbatim
from georisk.readers.encoding import decode
from georisk.readers.files import File, members
from georisk.readers.keys import shown
from georisk.readers.limits import MOST_TABLE_CELLS, rows_within_limit, within
from georisk.readers.records import chosen_part, row_place
from georisk.readers.tables.numbers import ShownAsPerCent
from georisk.readers.tables.workbooks import TRIM, Marks, ods_marks, xls_marks, xlsx_marks

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
HEADER_WITHIN = 40

_SEPARATORS = {
    ";": Message("semicolons"),
    "\t": Message("tabs"),
    ",": Message("commas"),
    "|": Message("bars"),
}
_ZIP, _OLE = b"PK", b"\xd0\xcf\x11\xe0"

Score = Callable[[Sequence[Any]], int]


@dataclass(frozen=True)
class Unreadable:
    """A cell that shows no value. It is an error only in a column that is used."""

    why: Message

    def __str__(self) -> str:
        return self.why


def shown_cell(cell: Any) -> Message:
    return cell.why if isinstance(cell, Unreadable) else shown(cell)


@dataclass
class Sheet:
    format: Message
    rows: list[list[Any]]
    """From the first row and column, so that they have the numbers that the user sees."""
    name: str | None = None
    separator: str | None = None
    merged: list[tuple[tuple[int, int], tuple[int, int]]] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)


def read_sheet(file: File, name: str | None, encoding: str | None, score: Score) -> Sheet:
    """`score` says how much a row looks like the header, which tells a CSV file's separator."""
    content = file.read()
    if content.startswith((_ZIP, _OLE)):
        return _workbook(content, name, score)
    if name:
        raise GeoriskError(
            Message("it is a text table, which has no sheets. Leave {key} out.", key=Key("layer"))
        )
    text, encoding = decode(content, encoding)
    if "\0" in text or text.lstrip().startswith("<"):
        raise GeoriskError(
            Message("it is neither a workbook nor a text table. Open it in Excel and save it as XLSX.")
        )
    rows_within_limit(text.count("\n") - HEADER_WITHIN)
    within(max(map(text.count, _SEPARATORS)), MOST_TABLE_CELLS, Message("cells"), TRIM)
    if stated := re.match(r'(?i)"?sep=(.)"?[ ;,\t]*(?=[\r\n])', text):
        text, separator = text[stated.end() :], stated[1]
    else:
        start = text[:1_000_000]
        separator = max(
            _SEPARATORS,
            key=lambda each: max(map(score, islice(_split(start, each, False), HEADER_WITHIN)), default=0),
        )
    kind = Message(
        "CSV with {separators}, in {encoding}",
        separators=_SEPARATORS.get(separator) or quoted(separator),
        encoding=encoding,
    )
    return Sheet(kind, list(_split(text, separator, True)), separator=separator)


def _split(text: str, separator: str, strict: bool) -> Iterator[list[str]]:
    # A polygon's WKT is longer than the module allows by default.
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    lines = (
        "\n" if line.startswith("# ") and separator not in line else line for line in io.StringIO(text, "")
    )
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=strict)
    read = 0
    try:
        for read, row in enumerate(reader, start=1):  # noqa: B007
            yield row
    except csv.Error:
        raise GeoriskError(
            Message("row {row} has a quotation mark out of place. Save it again from Excel.", row=read + 1)
        ) from None


def _workbook(content: bytes, name: str | None, score: Score) -> Sheet:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    parts = {each.name: each for each in members(content)} if content.startswith(_ZIP) else {}
    kind = "ODS" if "content.xml" in parts else "XLSX" if parts else "XLS"
    by_sheet = ods_marks(parts["content.xml"].read()) if kind == "ODS" else xlsx_marks(parts) if parts else {}
    warnings = []
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        names = [each.name for each in sheets]
        if name is None:
            visible = (each.name for each in sheets if each.visible == SheetVisibleEnum.Visible)
            starts = {each: book.get_sheet_by_name(each).to_python(nrows=HEADER_WITHIN) for each in visible}
            names = [each for each, rows in starts.items() if max(map(score, rows), default=0) > 1] or names
        name = chosen_part(name, names, "sheet", lambda each: book.get_sheet_by_name(each).height > 0)
        others = [each.name for each in sheets if each.name not in names]
        if others := [quoted(each) for each in others if book.get_sheet_by_name(each).height]:
            warnings.append(
                Message(
                    "sheets that are hidden or have no known header are not read: {names}.",
                    names=some_of(others),
                )
            )
        sheet = book.get_sheet_by_name(name)
        rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    except CalamineError as error:
        raise GeoriskError(
            Message(
                "it is no workbook that can be read ({cause}). Save it as XLSX, with no password.",
                cause=reason(error),
            )
        ) from None
    rows_within_limit(len(rows) - HEADER_WITHIN)
    marks = by_sheet.get(name, Marks()) if parts else xls_marks(content, name)
    _apply(marks, rows)
    hidden = (row for each in marks.hidden_rows for row in each[: len(rows)] if row < len(rows))
    if places := [row_place(row + 1) for row in hidden if any(cell != "" for cell in rows[row])]:
        warnings.append(Message("hidden rows are read too: {rows}.", rows=some_of(places)))
    return Sheet(
        verbatim(kind), rows, name, merged=sheet.merged_cell_ranges or marks.merged, warnings=warnings
    )


def _apply(marks: Marks, rows: list[list[Any]]) -> None:
    for (row, column), mark in marks.cells.items():
        rows += ([] for _ in range(row + 1 - len(rows)))
        rows[row] += [""] * (column + 1 - len(rows[row]))
        if isinstance(mark, Message):
            rows[row][column] = Unreadable(mark)
        elif type(rows[row][column]) in (int, float):
            rows[row][column] = ShownAsPerCent(rows[row][column])
