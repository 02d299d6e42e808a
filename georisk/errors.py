"""Errors and warnings: where the trouble is, and what to do about it."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from georisk.messages import Key, Message, either, joined, some_of

_MOST_OFFERED = 3
_MOST_LISTED = 12
_NEARLY_AS_NEAR = 0.03
_ALIKE, _FAINTLY_ALIKE = 0.6, 0.3

Address = tuple[str | int, ...]
"""The way to a value in the site file's tables, by keys and by positions in lists."""


@dataclass(frozen=True)
class Origin:
    """Where something was written: a file, and an item or line in it."""

    file: str = ""
    place: str = ""
    address: Address | None = field(default=None, compare=False)
    """Of its table, if that is in the site file."""

    @property
    def where(self) -> Message:
        return joined([self.file, self.place], ", ")

    def says(self, text: Message, brief: Message | None = None) -> "Problem":
        """A message may bring its own `brief`, as a value that its template does not use."""
        return Problem(self.file, self.place, text, self.address, brief or text.values.get("brief"))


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
        return joined([Origin(self.file, self.place).where, self.text], ": ")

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


def about(key: Key, text: Message) -> Message:
    """The same words, for a problem of a key that they do not name."""
    return Message("{text}", key=key, text=text)


def merged(problems: Iterable[Problem]) -> list[Problem]:
    """With one problem in place of those that many rows of a file share."""
    places: dict[tuple[str, Message], list[str]] = {}
    for problem in dict.fromkeys(problems):
        places.setdefault((problem.file, problem.text), []).append(problem.place)
    return [Problem(file, some_of(found), text) for (file, text), found in places.items()]


def as_lines(problems: Iterable[Problem]) -> list[str]:
    """In English."""
    return [str(each) for each in merged(problems)]


def _ranked(word: str, choices: Iterable[str], least_likeness: float = _ALIKE) -> dict[str, float]:
    """The few choices that are most like `word`, each with its likeness from 0 to 1."""
    word, by_lower_case = word.strip().lower(), {choice.lower(): choice for choice in choices}
    matches = difflib.get_close_matches(word, by_lower_case, _MOST_OFFERED, least_likeness)
    return {by_lower_case[each]: difflib.SequenceMatcher(None, each, word).ratio() for each in matches}


def nearest(word: str, choices: Iterable[str], least_likeness: float = _ALIKE) -> str | None:
    """The choice that `word` is most likely a slip for."""
    return next(iter(_ranked(word, choices, least_likeness)), None)


def suggestion(word: str, choices: Iterable[str], most_listed: int = _MOST_LISTED) -> Message:
    """A sentence that offers the nearest few choices. With none near, a short list is given whole."""
    known = list(dict.fromkeys(choices))
    if near := _ranked(word, known):
        least = max(near.values()) - _NEARLY_AS_NEAR
        best, *rivals = (choice for choice, likeness in near.items() if likeness >= least)
        if not rivals:
            return Message('Did you mean "{choice}"?', choice=best)
        return Message("Did you mean {choices}?", choices=either(f'"{each}"' for each in (best, *rivals)))
    if len(known) <= most_listed:
        return Message("Use one of: {choices}.", choices=joined(known, ", "))
    if alike := _ranked(word, known, _FAINTLY_ALIKE):
        return Message("The nearest are: {choices}.", choices=joined(alike, ", "))
    return Message("Use one of: {choices}.", choices=some_of(known))
