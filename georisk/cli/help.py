"""The layout of help. It is our own, since typer and argparse have their words in English only."""

import re
import shutil
import textwrap
from collections.abc import Iterable, Sequence

from georisk.cli import speech
from georisk.cli.speech import say
from georisk.language import LANGUAGES
from georisk.messages import Message, N, joined

HelpRow = tuple[str, str]
"""What is typed, and the message that says what it does."""

COMMON_OPTIONS = (
    (
        f"{speech.OPTION} {'|'.join(LANGUAGES)}",
        Message(
            "The language of messages and results; else that of {variable}, else the site's, else en.",
            variable=speech.VARIABLE,
        ),
    ),
    ("-h, --help", Message("Show this message and exit.")),
)

_PLACEHOLDERS = {
    *(N("ADDRESS"), N("ARGS"), N("COMMAND"), N("DIR"), N("FILE"), N("MODEL"), N("NAME")),
    *(N("OPTIONS"), N("RISK"), N("SITE"), N("TEXT"), N("WHO"), N("WORD")),
}
_WIDEST = 100
_NARROWEST = 60
_WIDEST_TERM = 32


def asks_for_help(arguments: list[str]) -> bool:
    options = arguments[: arguments.index("--")] if "--" in arguments else arguments
    return "--help" in options or "-h" in options


def as_typed(form: str) -> str:
    """Such as `--output DIR`, with the words that stand for a value translated."""
    return re.sub(r"[A-Z]+", lambda word: say(word[0]) if word[0] in _PLACEHOLDERS else word[0], form)


def with_facts(text: Message, facts: Iterable[Message]) -> Message:
    listed = joined(facts, "; ")
    return joined([text, " [", listed, "]"], "") if listed else text


def help_text(
    usage: str, paragraphs: Iterable[Message], sections: Iterable[tuple[Message, Sequence[HelpRow]]]
) -> str:
    lines = [say("Usage: {form}", form=as_typed(usage))]
    for paragraph in paragraphs:
        lines += ["", *(f"  {line}" for line in _wrapped(paragraph, 2))]
    return "\n".join(lines + table_lines(sections))


def table_lines(sections: Iterable[tuple[Message, Sequence[HelpRow]]]) -> list[str]:
    """Each section that has rows, after an empty line and its title. All have the same columns."""
    lines: list[str] = []
    tables = [
        (title, [(as_typed(say.message(term)), text) for term, text in rows])
        for title, rows in sections
        if rows
    ]
    indent = 4 + min(max(len(term) for _, rows in tables for term, _ in rows), _WIDEST_TERM)
    for title, rows in tables:
        lines += ["", f"{say.message(title)}:"]
        for term, text in rows:
            start = f"  {term}  "
            if len(start) > indent:
                lines.append(start.rstrip())
                start = ""
            first, *rest = _wrapped(text, indent)
            lines += [start.ljust(indent) + first, *(" " * indent + line for line in rest)]
    return lines


def _wrapped(text: str, indent: int) -> list[str]:
    width = max(min(shutil.get_terminal_size().columns, _WIDEST), _NARROWEST) - 2 - indent
    return textwrap.wrap(say.message(text), width, break_on_hyphens=False, break_long_words=False)
