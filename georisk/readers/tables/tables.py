"""The one path of all tables: from a sheet's cells to records under their headings."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from georisk.errors import GeoriskError
from georisk.messages import some_of
from georisk.readers.keys import shown
from georisk.readers.records import Record, Records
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


def records_of(sheet: Sheet, is_heading: IsHeading, example: str, *, merged_numbers: bool = True) -> Records:
    """`example` names some headings, for an error. A number that is merged down may be that of each row."""
    rows = [[cleaned(cell) for cell in row] for row in sheet.rows]
    if not any(map(_filled, rows)):
        raise GeoriskError("it has no rows. Export it again.")
    first, last = headers.header_rows(rows, sheet, is_heading, example)
    headings = headers.headings(rows, first, last, sheet, is_heading)
    records = Records(sheet.format, [], ("sheet", sheet.name) if sheet.name else None, is_table=True)
    records.notes.append(f"header in row {first + 1}" + f" and {last + 1}" * (last > first))
    records.warnings += sheet.warnings
    records.warnings += _fill_merged(rows, last + 1, sheet, merged_numbers)
    if above := [
        f"row {n + 1}"
        for n, row in enumerate(rows[:first])
        if len(_filled(row)) >= _LIKE_DATA and not str(row[0]).startswith("#")
    ]:
        records.warnings.append(f"what is above the header is not read: {some_of(above)}.")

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
            records.notes.append(f"row {number} numbers the columns")
        elif _TOTAL.match(str(name)) or (len(filled) == 1 and number in captions):
            kind = "total" if _TOTAL.match(str(name)) else "caption"
            records.warnings.append(f"row {number} ({name}) is taken for a {kind}, and left out.")
        else:
            if sheet.separator:
                _check_width(number, row, width, sheet.separator)
                short += [f"row {number}"] * (len(row) < len(_trimmed(rows[last])))
            cells = dict.fromkeys(filter(None, headings))
            for index, cell in enumerate(row):
                if cell is not None:
                    cells[(index < len(headings) and headings[index]) or f"column {index + 1}"] = cell
            records.rows.append(Record(number, cells))
    if short:
        records.warnings.append(f"fewer cells than the header has are in {some_of(short)}. Is it cut short?")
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
            f"row {number} has {len(row)} cells, but the header has {width}. Put quotation marks around "
            f"a cell that holds {shown(separator)}, or save the table as XLSX."
        )


def _fill_merged(rows: list[list[Any]], first: int, sheet: Sheet, with_numbers: bool) -> Iterator[str]:
    for (top, column), (bottom, _) in sheet.merged:
        if not (first <= top < min(bottom, len(rows)) and column < len(rows[top])):
            continue
        is_a_number = isinstance(value := rows[top][column], int | float)
        if is_a_number and with_numbers:
            yield f"{value:g} is merged over rows {top + 1} to {bottom + 1}, and each of them gets all of it."
        for row in filter(_filled, rows[top + 1 : bottom + 1]) if with_numbers or not is_a_number else ():
            row[column] = value
