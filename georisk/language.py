"""Words and numbers in English or Russian. The code speaks English, and `data/russian.toml` translates it."""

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
_NUMBER = r"[-−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
# What a field of a template matches: any text, a number, or words that are translated in their turn.
_FIELDS = {"": ".*?", "n": _NUMBER, "t": ".+?"}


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
        return self.message(re.sub(r"(?<=\d)mm$", " mm", key.replace("_", " ")))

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


def N(english: str) -> str:
    """Marks text that is passed to `say` later, so that the catalogue's test finds it."""
    return english


def warning_lines(problems: Iterable[Problem], say: Language) -> list[str]:
    """As `errors.as_lines`, in that language. File names and users' own text stay as they are."""
    places: dict[tuple[str, str], list[str]] = {}
    for problem in dict.fromkeys(problems):
        places.setdefault((problem.file, problem.text), []).append(say.message(problem.place))
    return [
        str(Problem(file, say.message(some_of(found)), say.message(text)))
        for (file, text), found in places.items()
    ]


@cache
def catalogue() -> dict[str, str]:
    sections = tomllib.loads((DATA / "russian.toml").read_text("utf-8"))
    return {english: russian for section in sections.values() for english, russian in section.items()}


@lru_cache(maxsize=4096)
def translated(english: str) -> str | None:
    """By its own entry, or by the template with numbered fields that fits it most closely."""
    if english in catalogue():
        return catalogue()[english]
    for words, pattern, kinds, russian in _templates():
        if words in english and (match := pattern.fullmatch(english)):
            fields = {number: _field(match[f"_{number}"], kind) for number, kind in kinds.items()}
            if None not in fields.values():
                return re.sub(r"\{(\d+)\}", lambda field: str(fields[field[1]]), russian)  # noqa: B023
    return None


def _field(text: str, kind: str) -> str | None:
    return RUSSIAN.localised(text) if kind == "n" else translated(text) if kind == "t" else text


@cache
def _templates() -> list[tuple[str, re.Pattern[str], dict[str, str], str]]:
    found = []
    for english, russian in catalogue().items():
        if re.search(r"\{\d", english):
            parts = list(Formatter().parse(english))
            pattern = "".join(
                re.escape(words) + (f"(?P<_{field}>{_FIELDS[kind or '']})" if field else "")
                for words, field, kind, _ in parts
            )
            kinds = {field: kind or "" for _, field, kind, _ in parts if field}
            fixed = [words for words, *_ in parts]
            found.append((len("".join(fixed)), (max(fixed, key=len), re.compile(pattern), kinds, russian)))
    return [template for _, template in sorted(found, key=lambda each: -each[0])]
