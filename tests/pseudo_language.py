"""A language with no letters, under which text that missed the catalogue stands out."""

import re

_FIELD_OR_LETTER = re.compile(r"(\{[^{}]*\})|[A-Za-z]")


class Blots:
    """Stands in for a catalogue. With none, it is English."""

    def __init__(self, catalogue):
        self._catalogue = catalogue

    def gettext(self, english):
        return blotted(english) if self._has(english) else english

    def ngettext(self, one, many, count):
        english = one if count == 1 else many
        return blotted(english) if self._has((one, 0)) else english

    def has(self, message):
        return self._has((message.msgid, 0) if hasattr(message, "plural") else message.msgid)

    def _has(self, entry):
        part = self._catalogue
        while part and entry not in getattr(part, "_catalog", ()):
            part = part._fallback
        return part is not None


def blotted(english):
    return _FIELD_OR_LETTER.sub(lambda found: found[1] or "ж", english)


def bare_english(text, *users_own):
    """The words of three letters or more, apart from keys, options, files and the words of `users_own`."""
    words = set(re.findall(r"(?<![\w./\\\[-])[A-Za-z][a-z]{2,}(?![\w/\\\]-]|\.\w)", text))
    return sorted(words - set(re.findall("[A-Za-z]+", " ".join(users_own))))
