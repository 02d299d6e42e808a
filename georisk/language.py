"""Words and numbers in a user's language. The code speaks English, and `data/locale/` translates it."""

import gettext
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from georisk.errors import GeoriskError, Problem, SiteError, merged
from georisk.key_names import heading_of
from georisk.messages import (
    Counted,
    Heading,
    Joined,
    Key,
    Message,
    Numeral,
    either,
    filled,
    joined,
    reason,
    some_of,
)
from georisk.numerals import number_text, power_text, with_a_comma
from georisk.resources import DATA

LANGUAGES = ("en", "ru")

_KEY = re.compile(r"[a-z0-9_, -]+(?:\.\d+mm)?")
_LEAK = re.compile(r"leak_(\d+(?:\.\d+)?)mm")


@cache
def catalogue(code: str) -> gettext.NullTranslations:
    """English has no files, so its catalogue gives each text back."""
    whole = gettext.NullTranslations()
    for path in sorted((DATA / "locale" / code).glob("*.mo")):
        with path.open("rb") as file:
            whole.add_fallback(gettext.GNUTranslations(file))
    return whole


def term(key: str) -> str:
    """One of our own words for a choice, such as `pool_fire` or `leak_25mm`, as a message.

    What cannot be such a word is the user's, and stays as it is.
    """
    if isinstance(key, Message) or not _KEY.fullmatch(key):
        return key
    if leak := _LEAK.fullmatch(key):
        return Message("leak {size} mm", size=Numeral(leak[1]))
    return joined((Message(each.replace("_", " ")) for each in key.split(", ")), ", ")


@dataclass(frozen=True)
class Language:
    code: str
    shows_keys: bool = field(default=True, compare=False)
    """Whether a quantity's key is given beside its name, even where the user need not type it."""
    labels: Callable[[Key | Heading], str] | None = field(default=None, compare=False)
    """Words for keys and headings, for a user who never sees the file."""

    def __post_init__(self) -> None:
        if self.code not in LANGUAGES:
            text = Message(
                'the language is "{code}", but must be {known}.', code=self.code, known=either(LANGUAGES)
            )
            raise GeoriskError(text)

    def __call__(self, english: str, /, **values: Any) -> str:
        """One of our sentences, with its `{fields}` filled as those of a `Message` are."""
        if isinstance(english, Message) and not values:
            return self.message(english)
        return self._filled(english and catalogue(self.code).gettext(english), values)

    def message(self, text: str) -> str:
        """A `Message` in this language. Any other text is a user's, and stays as it is."""
        if not isinstance(text, Message):
            return text
        match text:
            case Key() | Heading() if self.labels:
                return self.labels(text)
            case Key() if self.code != "en":
                words = self("“{label}”", label=heading_of(text.named))
                return f"{words} ({text})" if self.shows_keys or text.typed else words
            case Key() | Heading():
                return str(text)
            case Numeral():
                return self.localised(str(text))
            case Joined():
                parts = [self._filled("{part}", {"part": each}) for each in text.values.values()]
                are_numbers = any(isinstance(each, float | Numeral) for each in text.values.values())
                return (
                    self.listed(parts)
                    if are_numbers and text.separator == ", "
                    else text.separator.join(parts)
                )
            case Counted():
                template = catalogue(self.code).ngettext(text.msgid, text.plural, text.values["count"])
                return self._filled(template, text.values)
        return self(str(text.msgid), **text.values)

    def _filled(self, template: str, values: Any) -> str:
        if not values:
            return str(template)
        worded = {name: self.message(each) for name, each in values.items() if isinstance(each, Message)}
        return filled(template, {**values, **worded}, self.localised)

    def term(self, key: str) -> str:
        return self.message(term(key))

    def some_of(self, names: Iterable[str]) -> str:
        return self.message(some_of(names))

    def number(self, value: float, digits: int = 4) -> str:
        """That many significant digits, but all of a whole number below ten million."""
        return self.localised(number_text(value, digits))

    def power(self, value: float, digits: int = 3) -> str:
        """As 7.3e-9, or in Russian 7,3·10⁻⁹."""
        return self.localised(power_text(value, digits))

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
        return number if self.code == "en" else with_a_comma(number)

    def listed(self, parts: list[str]) -> str:
        """Numbers in a row, which a decimal comma must not run together."""
        return (", " if self.code == "en" else "; ").join(parts)


ENGLISH = Language("en")
RUSSIAN = Language("ru")


def problem_lines(problems: Iterable[Problem], say: Language) -> list[str]:
    """As `errors.as_lines`, in that language. A table has its own headings, so keys would not help there."""
    in_a_table = replace(say, shows_keys=False)
    return [
        (say if each.file.lower().endswith(".toml") or not each.file else in_a_table).message(each.line)
        for each in merged(problems)
    ]


def error_lines(error: GeoriskError, say: Language) -> list[str]:
    if isinstance(error, SiteError):
        return problem_lines(error.problems, say)
    return say.message(reason(error)).splitlines()
