"""Rows as a CSV file that a spreadsheet opens safely."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

_FORMULA_STARTS = ("=", "+", "-", "@")


def write_table(path: Path, columns: Iterable[str], rows: Iterable[Iterable[Any]]) -> None:
    write_lines(path, [lines_of([columns]), lines_of(rows)])


def lines_of(rows: Iterable[Iterable[Any]]) -> str:
    csv.writer(text := io.StringIO()).writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def write_lines(path: Path, texts: list[str]) -> None:
    # Excel needs the mark to read Cyrillic; without Cyrillic it only trips other programs.
    with path.open(
        "w", encoding="utf-8" if all(map(str.isascii, texts)) else "utf-8-sig", newline=""
    ) as file:
        file.writelines(texts)


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return f"{value:.10g}"
    # A spreadsheet would run such a name as a formula.
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value
