"""The language that a site asks for, found before it is loaded. It loads nothing heavy."""

import re
from pathlib import Path

from georisk.language import LANGUAGES
from georisk.readers.encoding import decode

_START_BYTES = 1_000_000
_STATED = re.compile(r"""^[ \t]*["']?language\W+([a-z]{2})\b""", re.IGNORECASE | re.MULTILINE)


def stated_language(path: Path) -> str | None:
    """It reads no TOML, so that a file with a syntax error gives its language too.

    None if there is no such file or line. Loading the site says what is wrong.
    """
    try:
        file = path / "site.toml" if path.is_dir() else path
        if not file.is_file():
            return None
        with file.open("rb") as stream:
            text, _ = decode(stream.read(_START_BYTES), errors="replace")
    except (OSError, ValueError):
        return None
    found = _STATED.search(text)
    return found[1].lower() if found and found[1].lower() in LANGUAGES else None
