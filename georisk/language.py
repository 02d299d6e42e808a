"""Words and numbers in English or Russian. The code speaks English, and `data/russian/` translates it."""

import math
import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from string import Formatter
from typing import Any

from georisk.errors import GeoriskError, Problem, some_of
from georisk.resources import DATA

LANGUAGES = ("en", "ru")

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_NUMBER = re.compile(r"[-−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?")
_WORD = re.compile(r"[^\s,;\"]+")
_KEY = re.compile(r"[a-z0-9_, ]+(?:\.\d+mm)?")
_JOINTS = re.compile(r"(?<=[.?]) |[;,] ")
_AND_MORE = re.compile(r"(.+) and (\d+) more", re.DOTALL)

_Part = tuple[str, int | None, str]
"""A template's fixed words, and the number and kind of the field after them."""


def N(english: str) -> str:
    """Marks text that is passed to `say` later, so that the catalogue's test finds it."""
    return english


_MORE = N("and {count} more")


@dataclass(frozen=True)
class Language:
    code: str

    def __post_init__(self) -> None:
        if self.code not in LANGUAGES:
            raise GeoriskError(f'the language is "{self.code}", but must be {" or ".join(LANGUAGES)}.')

    def __call__(self, english: str, /, **values: Any) -> str:
        """One of our sentences, with its `{fields}` filled. Text among the values stays as it is."""
        template = english if self.code == "en" else catalogue().get(english, english)
        shown = {key: self.number(each) if isinstance(each, float) else each for key, each in values.items()}
        return template.format(**shown) if values else template

    def message(self, english: str) -> str:
        """Text that was put together in English, such as a warning. It stays so if no entry fits it."""
        return english if self.code == "en" else translated(english) or english

    def term(self, key: str) -> str:
        """One of our own words for a choice, such as `pool_fire` or `leak_25mm`."""
        is_a_key = _KEY.fullmatch(key)
        return self.message(re.sub(r"(?<=\d)mm$", " mm", key.replace("_", " ")) if is_a_key else key)

    def some_of(self, names: list[str]) -> str:
        """The names as they are, cut short when there are many."""
        return some_of(names, self(_MORE))

    def number(self, value: float, digits: int = 4) -> str:
        """That many significant digits, but all of a whole number below ten million."""
        if not math.isfinite(value):
            return "−∞" if value < 0 else "∞"
        if value and not 1e-3 <= abs(value) < 1e7:
            return self.power(value, digits)
        whole_digits = len(f"{abs(value):.0f}")
        return self.localised(f"{value + 0.0:.{max(digits, whole_digits)}g}")

    def power(self, value: float, digits: int = 3) -> str:
        """As 7.3e-9, or in Russian 7,3·10⁻⁹."""
        if not value:
            return "0"
        factor, exponent = f"{value:.{digits - 1}e}".split("e")
        return self.localised(f"{float(factor):.{digits}g}e{int(exponent)}")

    def risk(self, per_year: float, limit: float | None = None) -> str:
        """Three digits, or as many more as it takes to tell a risk from its limit."""
        digits = 3
        while limit and digits < 10 and per_year != limit:
            if self.power(per_year, digits) != self.power(limit, digits):
                break
            digits += 1
        return self.power(per_year, digits)

    def localised(self, number: str) -> str:
        """A number that is already written in English."""
        if self.code == "en":
            return number
        factor, _, exponent = number.replace(".", ",").partition("e")
        factor = factor.replace("-", "−")
        return f"{factor}·10{str(int(exponent)).translate(_RAISED)}" if exponent else factor

    def listed(self, parts: list[str]) -> str:
        """Numbers in a row, which a decimal comma must not run together."""
        return (", " if self.code == "en" else "; ").join(parts)


ENGLISH = Language("en")
RUSSIAN = Language("ru")


def warning_lines(problems: Iterable[Problem], say: Language) -> list[str]:
    """As `errors.as_lines`, in that language. File names and users' own text stay as they are."""
    places: dict[tuple[str, str], list[str]] = {}
    for problem in dict.fromkeys(problems):
        # A file's name may be followed by its sheet or layer, in quotes.
        file = say.message(problem.file) if '"' in problem.file else problem.file
        places.setdefault((file, problem.text), []).append(say.message(problem.place))
    return [
        str(Problem(file, say.some_of(found), say.message(text))) for (file, text), found in places.items()
    ]


def sections() -> dict[str, dict[str, str]]:
    files = sorted((DATA / "russian").glob("*.toml"))
    return tomllib.loads("\n".join(file.read_text("utf-8") for file in files))


@cache
def catalogue() -> dict[str, str]:
    return {english: russian for section in sections().values() for english, russian in section.items()}


@lru_cache(maxsize=8192)
def translated(english: str) -> str | None:
    """By its own entry; or by the template that has most of its words; or part by part."""
    if english in catalogue():
        return catalogue()[english]
    for words, parts, russian in _templates():
        if words in english and (fields := _fields(english, parts)) is not None:
            return russian.format(*(fields[number] for number in sorted(fields)))
    for joint in _JOINTS.finditer(english):
        if (first := translated(english[: joint.start()])) and (rest := translated(english[joint.end() :])):
            return first + joint[0] + rest
    return None


def _fields(text: str, parts: tuple[_Part, ...]) -> dict[int, str] | None:
    """The Russian of each field, if the text fits. A field takes the least that lets the rest fit."""
    if not parts:
        return None if text else {}
    words, number, kind = parts[0]
    if not text.startswith(words):
        return None
    text = text.removeprefix(words)
    if number is None:
        return _fields(text, parts[1:])
    ends = (
        (each.start() for each in re.finditer(f"(?={re.escape(parts[1][0])})", text))
        if parts[1:]
        else [len(text)]
    )
    for end in ends:
        if (rest := _fields(text[end:], parts[1:])) is not None and (
            field := _field(text[:end], kind)
        ) is not None:
            return {number: field, **rest}
    return None


def _field(text: str, kind: str) -> str | None:
    if kind == "n":
        numbers = text.split(", ")
        are_numbers = all(map(_NUMBER.fullmatch, numbers))
        return RUSSIAN.listed([RUSSIAN.localised(each) for each in numbers]) if are_numbers else None
    if kind == "w":
        return text if _WORD.fullmatch(text) else None
    if kind == "l" and (cut := _AND_MORE.fullmatch(text)):
        return f"{cut[1]} {RUSSIAN(_MORE, count=cut[2])}"
    return translated(text) if kind == "t" else text


@cache
def _templates() -> list[tuple[str, tuple[_Part, ...], str]]:
    """With the longest run of words in each, by which most are passed over at once."""
    found = []
    for english, russian in catalogue().items():
        if re.search(r"\{\d", english):
            parts = tuple(
                (words, int(field) if field else None, kind or "")
                for words, field, kind, _ in Formatter().parse(english)
            )
            found.append((max((words for words, *_ in parts), key=len), parts, russian))
    return sorted(found, key=lambda each: -sum(len(words) for words, *_ in each[1]))
