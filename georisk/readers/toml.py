"""TOML text to tables, with syntax errors put in the user's terms."""

import re
import tomllib
from typing import Any

from georisk.errors import Problem, SiteError
from georisk.messages import Heading, Message
from georisk.readers.keys import shown

_TWICE = Message(
    "A key or a table stands twice. Each item needs its own heading in double brackets, like {heading}.",
    heading=Heading("[[equipment]]"),
)
_BACKSLASH = Message("Write a path with / in place of the backslash.")
_OPEN_QUOTE = Message("Close the text with a straight quote on the same line.")
_OPEN_BRACKET = Message("Close each bracket, and put commas between the entries of a list.")
_USUAL = Message(
    "Write key = value, with plain spaces, text in straight quotes, and a decimal point in numbers."
)
_BARE_NAME = Message(
    'A name with letters other than Latin ones needs quotes, even before =, as in "{name}" = 0.2.',
    name="насосная",
)
# By the words of tomllib, which gives no code for its errors.
_REMEDIES = {
    "overwrite|twice|Duplicate|redefine|immutable": _TWICE,
    "hex value|Unescaped": _BACKSLASH,
    r"Unterminated|character '\\n'|Expected \"'\"": _OPEN_QUOTE,
    "Unclosed|Expected ']": _OPEN_BRACKET,
}


def parse_toml(text: str, file: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        cause = str(error)
    remedy = next((remedy for words, remedy in _REMEDIES.items() if re.search(words, cause)), _USUAL)
    if found := re.search(r"at line (\d+), column (\d+)", cause):
        line, column = map(int, found.groups())
        written = text.split("\n")[line - 1]
        if re.match(r"[^\x00-\x7f\W][\w-]*\s*=", written[column - 1 :]):
            remedy = _BARE_NAME
        problem = Message(
            "{written} is not valid TOML (at line {line}, column {column}). {remedy}",
            written=shown(written.strip()),
            line=line,
            column=column,
            remedy=remedy,
        )
    else:
        problem = Message(
            "it is not valid TOML: it ends too soon, or its last line is wrong. {remedy}", remedy=remedy
        )
    raise SiteError([Problem(file, "", problem)])
