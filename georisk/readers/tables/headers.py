"""A table's header: which row it is, and the headings that one or two rows make."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from georisk.errors import GeoriskError
from georisk.messages import Message
from georisk.readers.keys import shown
from georisk.readers.tables.sheets import HEADER_WITHIN, Sheet
from georisk.vocabulary import is_unit

IsHeading = Callable[[str], bool]
Rows = Sequence[Sequence[Any]]

_ANOTHER_TABLE = 3
_NUMBER = re.compile(r"[-+−]?\d")


def score(row: Sequence[Any], is_heading: IsHeading) -> int:
    return sum(map(is_heading, {str(cell) for cell in row if cell is not None}))


def header_rows(rows: Rows, sheet: Sheet, is_heading: IsHeading, example: Message) -> tuple[int, int]:
    """Its first and last. One of them has the most known headings."""
    scores = [score(row, is_heading) for row in rows[:HEADER_WITHIN]]
    if not max(scores):
        raise GeoriskError(
            Message(
                "none of its first {count} rows has a known heading, such as {example}.",
                count=HEADER_WITHIN,
                example=example,
            )
        )
    first = last = scores.index(max(scores))
    if last + 1 < len(rows) and _goes_on(rows, last, sheet, is_heading):
        last += 1
    elif first and _has_no_number(rows[first - 1]) and _heads_columns(rows, first - 1, sheet, is_heading):
        first -= 1
    if others := [index + 1 for index, each in enumerate(scores[:first]) if each >= _ANOTHER_TABLE]:
        raise GeoriskError(
            Message(
                "rows {first} and {second} both start a table. Give each its own sheet.",
                first=others[0],
                second=first + 1,
            )
        )
    return first, last


def _has_no_number(row: Sequence[Any]) -> bool:
    filled = [cell for cell in row if cell is not None]
    return bool(filled) and all(
        isinstance(cell, str) and (is_unit(cell) or not _NUMBER.match(cell)) for cell in filled
    )


def _goes_on(rows: Rows, upper: int, sheet: Sheet, is_heading: IsHeading) -> bool:
    """Whether the next row has units, or the parts of merged headings."""
    if not _has_no_number(rows[upper + 1]):
        return False
    pairs = zip(rows[upper + 1], _joined(rows, upper, sheet, is_heading), strict=False)
    filled = [(cell, is_heading(heading)) for cell, heading in pairs if cell is not None]
    # A row of data has its place, or some other number.
    if any(re.search(r"\d", cell) and not (is_known or is_unit(cell)) for cell, is_known in filled):
        return False
    known = [is_known or is_unit(cell) for cell, is_known in filled]
    return any(is_known for _, is_known in filled) and 2 * sum(known) >= len(known)


def _heads_columns(rows: Rows, upper: int, sheet: Sheet, is_heading: IsHeading) -> bool:
    """Whether a row above the best one is no title."""
    filled = [index for index, cell in enumerate(rows[upper]) if cell is not None]
    return filled != [0] or (rows[upper + 1][0] is None and is_heading(rows[upper][0]))


def headings(rows: Rows, first: int, last: int, sheet: Sheet, is_heading: IsHeading) -> list[str]:
    found = _joined(rows, first, sheet, is_heading) if last > first else list(map(_text, rows[first]))
    for index, heading in enumerate(found):
        if heading and heading in found[:index]:
            if is_heading(heading):
                raise GeoriskError(
                    Message(
                        "two columns are headed {heading}. Rename one, or split the table.",
                        heading=shown(heading),
                    )
                )
            found[index] = f"{heading} ({index + 1})"
    return found


def _text(cell: Any) -> str:
    return "" if cell is None else str(cell)


def _joined(rows: Rows, upper: int, sheet: Sheet, is_heading: IsHeading) -> list[str]:
    width = max(len(rows[upper]), len(rows[upper + 1]))
    above, below = ([*map(_text, rows[row]), *[""] * (width - len(rows[row]))] for row in (upper, upper + 1))
    spans = [(left, right) for (row, left), (_, right) in sheet.merged if row == upper]
    for index in range(1, width):
        # A text file shows a merged heading only by the empty cells after it.
        is_under = any(left < index <= right for left, right in spans) if spans else bool(below[index - 1])
        if is_under and below[index] and not above[index] and not is_unit(below[index]):
            above[index] = above[index - 1]
    return [
        _heading(*each, is_heading) if all(each) else "".join(each) for each in zip(above, below, strict=True)
    ]


def _heading(above: str, below: str, is_heading: IsHeading) -> str:
    name, _, unit = above.rpartition(", ")
    name, unit = (name, f", {unit}") if name and is_unit(unit) else (above, "")
    has_its_own = is_unit(below.rpartition(", ")[2]) and ", " in below
    ways = [f"{above}, {below}", f"{name} {below}{unit}", f"{below} {name}{unit}"]
    ways.append(below if has_its_own else f"{below}{unit}")
    return next(filter(is_heading, ways), ways[0])
