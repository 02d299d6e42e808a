"""Errors and warnings: where the trouble is, and what to do about it."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from georisk.messages import Key, Message, joined, some_of

Address = tuple[str | int, ...]
"""The way to a value in the site file's tables, by keys and by positions in lists."""


@dataclass(frozen=True)
class Origin:
    """Where something was written: a file, and an item or line in it."""

    file: str = ""
    place: str = ""
    address: Address | None = field(default=None, compare=False)
    """Of its table, if that is in the site file."""

    def says(self, text: Message, brief: Message | None = None) -> "Problem":
        return Problem(self.file, self.place, text, self.address, brief)


@dataclass(frozen=True)
class Problem:
    """One error or warning. `text` gives the value, the cause and the remedy, and reads as English."""

    file: str
    place: str
    text: Message
    address: Address | None = field(default=None, compare=False, repr=False)
    brief: Message | None = field(default=None, compare=False, repr=False)
    """What is enough to say beside the field of a form, if that is less."""

    @property
    def keys(self) -> tuple[Address, ...]:
        """The keys of its table that it names, in order."""
        return tuple(dict.fromkeys(each.path for each in self.text.walk() if isinstance(each, Key)))

    @property
    def line(self) -> Message:
        return joined([joined([self.file, self.place], ", "), self.text], ": ")

    def __str__(self) -> str:
        return str(self.line)


class GeoriskError(Exception):
    """Something that the user can put right. The message says how."""

    if TYPE_CHECKING:

        def __init__(self, message: Message, /) -> None: ...


class SiteError(GeoriskError):
    """A site that cannot be assessed. `problems` lists every reason."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        self.args = (self.problems,)

    def __str__(self) -> str:
        return "\n".join(as_lines(self.problems))


def merged(problems: Iterable[Problem]) -> list[Problem]:
    """With one problem in place of those that many rows of a file share."""
    places: dict[tuple[str, Message], list[str]] = {}
    for problem in dict.fromkeys(problems):
        places.setdefault((problem.file, problem.text), []).append(problem.place)
    return [Problem(file, some_of(found), text) for (file, text), found in places.items()]


def as_lines(problems: Iterable[Problem]) -> list[str]:
    """In English."""
    return [str(each) for each in merged(problems)]


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` is most likely a slip for."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    matches = difflib.get_close_matches(word.strip().lower(), by_lower_case, n=1)
    return by_lower_case[matches[0]] if matches else None


def suggestion(word: str, choices: Iterable[str]) -> Message:
    """A sentence that offers the nearest choice, or else all of them."""
    known = list(choices)
    if match := nearest(word, known):
        return Message('Did you mean "{choice}"?', choice=match)
    return Message("Use one of: {choices}.", choices=joined(known, ", "))
