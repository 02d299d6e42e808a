"""Finding a row of a table by its id, or by its name in English or Russian."""

from collections.abc import Mapping
from typing import Protocol, TypeVar

from georisk.errors import GeoriskError, nearest, suggestion
from georisk.language import term
from georisk.messages import Message
from georisk.vocabulary import plain


class Named(Protocol):
    @property
    def names(self) -> tuple[str, ...]: ...


Row = TypeVar("Row", bound=Named)

_SHORT_TABLE = 12
_MERE_SLIP = 0.85


def find_named(name: str, rows: Mapping[str, Row], what: str) -> Row:
    for row in rows.values():
        if plain(name) in map(plain, row.names):
            return row
    hint = name_suggestion(name, rows)
    raise GeoriskError(Message('unknown {what} "{name}". {hint}', what=term(what), name=name, hint=hint))


def name_suggestion(name: str, rows: Mapping[str, Named]) -> Message:
    """In Russian, for one who wrote the name in it."""
    known = [key if name.isascii() else row.names[-1] for key, row in rows.items()]
    # Two gases may be named alike and act very differently, so in a short table only a mere slip is guessed.
    is_guessed = len(known) > _SHORT_TABLE or nearest(name, known, _MERE_SLIP)
    return suggestion(name if is_guessed else "", known)


def names_of(row: Mapping[str, str], key: str = "id") -> tuple[str, ...]:
    return row[key], row["name_en"], row["name_ru"]
