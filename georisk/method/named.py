"""Finding a row of a table by its id, or by its name in English or Russian."""

from collections.abc import Mapping
from typing import Protocol, TypeVar

from georisk.errors import GeoriskError, suggestion
from georisk.language import term
from georisk.messages import Message
from georisk.vocabulary import plain


class Named(Protocol):
    @property
    def names(self) -> tuple[str, ...]: ...


Row = TypeVar("Row", bound=Named)


def find_named(name: str, rows: Mapping[str, Row], what: str) -> Row:
    for row in rows.values():
        if plain(name) in map(plain, row.names):
            return row
    known = [key if name.isascii() else row.names[-1] for key, row in rows.items()]
    raise GeoriskError(
        Message('unknown {what} "{name}". {hint}', what=term(what), name=name, hint=suggestion(name, known))
    )


def names_of(row: Mapping[str, str], key: str = "id") -> tuple[str, ...]:
    return row[key], row["name_en"], row["name_ru"]
