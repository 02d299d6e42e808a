"""The one path of all tables: from a sheet's cells to records under their headings."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from georisk.errors import GeoriskError
from georisk.messages import Message, some_of
from georisk.readers.keys import shown
from georisk.readers.records import Record, Records, row_place
from georisk.readers.tables import headers
from georisk.readers.tables.headers import IsHeading
from georisk.readers.tables.numbers import Spelling
from georisk.readers.tables.sheets import Sheet

_NOTHING = frozenset(("", "-", "–", "—", "−"))
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\ufeff\xad"))
_TOTAL = re.compile(r"(?i)(итого|всего|сумма|total|sum)\b")
_LIKE_DATA = 4


def cleaned(cell: Any) -> Any:
    """None for an empty cell, or one with only a dash."""
    if isinstance(cell, str):
        cell = " ".join(cell.translate(_INVISIBLE).split())
        return None if cell in _NOTHING else cell
    return int(cell) if type(cell) is float and cell.is_integer() and abs(cell) < 1e15 else cell


def scorer(is_heading: IsHeading) -> Callable[[Sequence[Any]], int]:
    return lambda row: headers.score(list(map(cleaned, row)), is_heading)


def records_of(
    sheet: Sheet, is_heading: IsHeading, example: Message, *, merged_numbers: bool = True
) -> Records:
    """`example` names some headings, for an error. A number that is merged down may be that of each row."""
    rows = [[cleaned(cell) for cell in row] for row in sheet.rows]
    if not any(map(_filled, rows)):
        raise GeoriskError(Message("it has no rows. Export it again."))
    first, last = headers.header_rows(rows, sheet, is_heading, example)
    headings = headers.headings(rows, first, last, sheet, is_heading)
    records = Records(sheet.format, [], ("sheet", sheet.name) if sheet.name else None, is_table=True)
    records.notes.append(
        Message("header in row {first} and {last}", first=first + 1, last=last + 1)
        if last > first
        else Message("header in row {row}", row=first + 1)
    )
    records.warnings += sheet.warnings
    records.warnings += _fill_merged(rows, last + 1, sheet, merged_numbers)
    if above := [
        row_place(n + 1)
        for n, row in enumerate(rows[:first])
        if len(_filled(row)) >= _LIKE_DATA and not str(row[0]).startswith("#")
    ]:
        records.warnings.append(Message("what is above the header is not read: {rows}.", rows=some_of(above)))

    short, width = [], max(map(len, rows[first : last + 1]))
    captions = {row + 1 for (row, left), (_, right) in sheet.merged if right > left}
    for number, row in enumerate(rows[last + 1 :], start=last + 2):
        if not (filled := _filled(row)):
            continue
        name = next((cell for cell in filled if not str(cell).isdigit()), "")
        if (
            not records.rows
            and len(filled) > 2
            and list(map(str, filled)) == [str(n + 1) for n in range(len(filled))]
        ):
            records.notes.append(Message("row {row} numbers the columns", row=number))
        elif _TOTAL.match(str(name)) or (len(filled) == 1 and number in captions):
            text = Message(
                "row {row} ({name}) is taken for a total, and left out."
                if _TOTAL.match(str(name))
                else "row {row} ({name}) is taken for a caption, and left out.",
                row=number,
                name=str(name),
            )
            records.warnings.append(text)
        else:
            if sheet.separator:
                _check_width(number, row, width, sheet.separator)
                if len(row) < len(_trimmed(rows[last])):
                    short.append(row_place(number))
            cells = dict.fromkeys(filter(None, headings))
            for index, cell in enumerate(row):
                if cell is not None:
                    heading = headings[index] if index < len(headings) else ""
                    cells[heading or Message("column {number}", number=index + 1)] = cell
            records.rows.append(Record(number, cells))
    if short:
        records.warnings.append(
            Message("fewer cells than the header has are in {rows}. Is it cut short?", rows=some_of(short))
        )
    cells_in_all = (cell for record in records.rows for cell in record.cells.values())
    records.spelling = Spelling.of(cells_in_all, usual="," if sheet.separator == ";" else None)
    return records


def _filled(row: list[Any]) -> list[Any]:
    return [cell for cell in row if cell is not None]


def _trimmed(row: list[Any]) -> list[Any]:
    return row[: max((index + 1 for index, cell in enumerate(row) if cell is not None), default=0)]


def _check_width(number: int, row: list[Any], width: int, separator: str) -> None:
    # With commas even an empty extra cell means that a decimal comma has moved the rest along.
    if len(row if separator == "," else _trimmed(row)) > width:
        raise GeoriskError(
            Message(
                "row {row} has {count} cells, but the header has {width}. Put quotation marks around "
                "a cell that holds {separator}, or save the table as XLSX.",
                row=number,
                count=len(row),
                width=width,
                separator=shown(separator),
            )
        )


def _fill_merged(rows: list[list[Any]], first: int, sheet: Sheet, with_numbers: bool) -> Iterator[Message]:
    for (top, column), (bottom, _) in sheet.merged:
        if not (first <= top < min(bottom, len(rows)) and column < len(rows[top])):
            continue
        is_a_number = isinstance(value := rows[top][column], int | float)
        if is_a_number and with_numbers:
            yield Message(
                "{value:g} is merged over rows {first} to {last}, and each of them gets all of it.",
                value=value,
                first=top + 1,
                last=bottom + 1,
            )
        for row in filter(_filled, rows[top + 1 : bottom + 1]) if with_numbers or not is_a_number else ():
            row[column] = value
