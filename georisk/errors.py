"""Errors and warnings: where the trouble is, and what to do about it."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass

_PLACES_NAMED = 3


@dataclass(frozen=True)
class Origin:
    """Where something was written: a file, and an item or line in it."""

    file: str = ""
    place: str = ""

    def says(self, text: str) -> "Problem":
        return Problem(self.file, self.place, text)


@dataclass(frozen=True)
class Problem:
    """One error or warning. `text` gives the value, the cause and the remedy."""

    file: str
    place: str
    text: str

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, self.place) if part)
        return f"{where}: {self.text}" if where else self.text


class GeoriskError(Exception):
    """Something that the user can put right. The message says how."""


class SiteError(GeoriskError):
    """A site that cannot be assessed. `problems` lists every reason."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(as_lines(self.problems))


def as_lines(problems: Iterable[Problem]) -> list[str]:
    """A line for each problem, but one line for a problem that many rows of a file share."""
    places: dict[tuple[str, str], list[str]] = {}
    for problem in dict.fromkeys(problems):
        places.setdefault((problem.file, problem.text), []).append(problem.place)
    return [str(Problem(file, some_of(found), text)) for (file, text), found in places.items()]


def some_of(names: list[str], more: str = "and {count} more") -> str:
    """The names, cut short when there are many."""
    if len(names) <= _PLACES_NAMED + 2:
        return ", ".join(names)
    return f"{', '.join(names[:_PLACES_NAMED])} {more.format(count=len(names) - _PLACES_NAMED)}"


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` is most likely a slip for."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    matches = difflib.get_close_matches(word.strip().lower(), by_lower_case, n=1)
    return by_lower_case[matches[0]] if matches else None


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or else all of them."""
    known = list(choices)
    match = nearest(word, known)
    return f'Did you mean "{match}"?' if match else f"Use one of: {', '.join(known)}."
