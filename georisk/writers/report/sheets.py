"""`tables.xlsx`: every table of the report in full, with numbers as numbers."""

import math
from pathlib import Path
from typing import Any

import xlsxwriter

from georisk.writers.report.document import Document, Number, Table

_ROWS_ON_A_SHEET = 1_000_000
_WIDEST = 70


def write_sheets(path: Path, doc: Document) -> None:
    with path.open("wb") as file, xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        index = book.add_worksheet(doc.say("Contents of the report"))
        index.set_column(0, 0, 16)
        index.set_column(1, 1, 90)
        index.write_string(0, 0, doc.title, book.add_format({"bold": True}))
        for row, table in enumerate(doc.tables, start=2):
            index.write_url(row, 0, f"internal:'{doc.label(table)}'!A1", string=doc.label(table))
            index.write_string(row, 1, table.caption)
            for part, first in enumerate(range(0, len(table.rows), _ROWS_ON_A_SHEET), start=1):
                _write(book, doc.label(table) + f" ({part})" * (part > 1), table, first)


def _write(book: Any, name: str, table: Table, first: int) -> None:
    sheet, rows = book.add_worksheet(name), table.rows[first : first + _ROWS_ON_A_SHEET]
    heading = book.add_format(
        {"bold": True, "bg_color": "#E7EEF7", "text_wrap": True, "valign": "top", "bottom": 1}
    )
    small = book.add_format({"num_format": "0.000E+00"})
    sheet.write_string(0, 0, table.caption, book.add_format({"bold": True}))
    for column, text in enumerate(table.headings):
        widest = max(len(text) / 2, 10, *(len(str(row[column])) for row in rows[:200]))
        sheet.set_column(column, column, min(widest + 3, _WIDEST))
        sheet.write_string(1, column, text, heading)
    for number, row in enumerate(rows, start=2):
        for column, cell in enumerate(row):
            if isinstance(cell, Number) and math.isfinite(cell.value):
                sheet.write_number(number, column, cell.value, small if 0 < cell.value < 1e-3 else None)
            elif str(cell):
                # As a string, so that a name that starts with "=" is no formula.
                sheet.write_string(number, column, str(cell))
    sheet.freeze_panes(2, 1)
    sheet.autofilter(1, 0, len(rows) + 1, len(table.headings) - 1)
