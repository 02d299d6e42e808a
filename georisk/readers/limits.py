"""How much input is taken. Each limit is far above real use, and is checked before the memory is taken."""

from georisk.errors import GeoriskError
from georisk.messages import Message

MOST_SOURCES = 20_000
MOST_ROWS = 1_000_000
MOST_TABLE_CELLS = 50_000_000
MOST_RASTER_CELLS = 2_000_000_000
MOST_PIXELS = 170_000_000
MOST_BYTES = 1_000_000_000
"""Of a file that is read whole, or of an archive once it is unpacked."""


EXPORT_LESS = Message("Export only the part around the site.")


def within(count: int, most: int, what: Message, remedy: Message) -> None:
    if count > most:
        raise GeoriskError(
            Message(
                "it has {count:,} {what}, but the limit is {most:,}. {remedy}",
                count=count,
                what=what,
                most=most,
                remedy=remedy,
            )
        )


def rows_within_limit(count: int) -> None:
    within(count, MOST_ROWS, Message("rows"), EXPORT_LESS)
