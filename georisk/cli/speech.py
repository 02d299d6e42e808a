"""The terminal's language: that of `--lang`, else of `GEORISK_LANG`, else the site's, else English."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import georisk
from georisk.errors import GeoriskError
from georisk.language import ENGLISH, LANGUAGES, Language
from georisk.messages import Message, either

if TYPE_CHECKING:
    from georisk.api.load import Site

OPTION = "--lang"
VARIABLE = "GEORISK_LANG"

# Such as ru, ru-RU or ru_RU.UTF-8.
_LOCALE = re.compile(r"([a-z]+)(?:[-_][a-z]+)?(?:[.@].*)?")


@dataclass
class Speech:
    """One for the process, since an error may end the command at any point."""

    chosen: str | None = None
    """The user's choice, which outranks a site's."""
    language: Language = ENGLISH

    def __call__(self, english: str, /, **values: Any) -> str:
        return self.language(english, **values)

    def message(self, text: str) -> str:
        return self.language.message(text)

    def choose(self, arguments: list[str]) -> list[str]:
        """Takes `--lang` from wherever it stands, and gives back the other arguments."""
        in_variable = os.environ.get(VARIABLE, "")
        self.chosen = _code(in_variable)
        self.language = Language(self.chosen or "en")
        in_option, others = _without_option(arguments)
        source, text = (OPTION, in_option) if in_option.strip() else (VARIABLE, in_variable)
        if text.strip():
            self.chosen = _code(text)
            if self.chosen is None:
                raise GeoriskError(
                    Message(
                        '{option} is "{value}", but must be {known}.',
                        option=source,
                        value=text,
                        known=either(LANGUAGES),
                    )
                )
            self.language = Language(self.chosen)
        return others

    def follow(self, site: Path) -> bool:
        """Takes up the language that the site states, unless the user chose one. True if it did."""
        from georisk.api.site_language import stated_language

        if code := self.chosen is None and stated_language(site):
            self.language = Language(code)
        return bool(code)

    def load(self, path: Path, method: str | None) -> "Site":
        """The site, in whose language all that follows is said."""
        self.follow(path)
        site = georisk.load_site(path, method=method, language=self.chosen)
        self.language = site.language
        return site


def _code(text: str) -> str | None:
    found = _LOCALE.fullmatch(text.strip().lower())
    return found[1] if found and found[1] in LANGUAGES else None


def _without_option(arguments: list[str]) -> tuple[str, list[str]]:
    value, others, rest = "", [], iter(arguments)
    for argument in rest:
        name, has_value, attached = argument.partition("=")
        if argument == "--":
            others += [argument, *rest]
        elif name != OPTION:
            others.append(argument)
        elif (value := attached if has_value else next(rest, "-")).startswith("-"):
            raise GeoriskError(
                Message("{option} needs a value: {known}.", option=OPTION, known=either(LANGUAGES))
            )
    return value, others


say = Speech()
