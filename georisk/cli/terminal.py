"""What the commands share: results go to standard output, all else to standard error."""

import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TextIO

import typer

from georisk.cli.speech import say
from georisk.messages import Message
from georisk.progress import Progress

if TYPE_CHECKING:
    from georisk import Assessment

LIMIT_EXCEEDED = 1
BAD_INPUT = 2
OUR_FAULT = 3

SiteArgument = Annotated[
    Path, typer.Argument(metavar="SITE", help=Message("A site.toml, or the folder that holds it."))
]
MethodOption = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help=Message("In place of the site's own: mchs-533, mchs-404 or vniipo-2010.")
    ),
]
OutputOption = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", metavar="DIR", help=Message("Where results go; else outputs/<site's folder>.")
    ),
]

_READING = Message("Reading the site")
_UNWRAPPED_WIDTH = 1000
# No-break spaces and the joiner belong in names. An error spells them out, since they may be its cause.
_HARMLESS = "\u00a0\u202f\u200d"
_STYLES = {"passes": "green", "agrees": "green", "FAILS": "bold red", "DIFFERS": "bold red"}


def printable(line: str, kept: str = "") -> str:
    """A file's text is quoted in messages, and must not steer the terminal."""
    return "".join(sign if sign.isprintable() or sign in kept else ascii(sign)[1:-1] for sign in line)


def print_errors(lines: Iterable[str]) -> None:
    _report(say("Error"), "red", lines)


def warn(lines: Iterable[str]) -> None:
    _report(say("Warning"), "yellow", lines)


def _report(word: str, colour: str, lines: Iterable[str]) -> None:
    for line in lines:
        text = _wrapped(f"{word}: {printable(say.message(line))}", sys.stderr)
        typer.echo(typer.style(word, fg=colour) + text.removeprefix(word), err=True)


def _wrapped(line: str, stream: TextIO) -> str:
    """Broken between words on a terminal. In a file or a pipe, a message stays one line."""
    if not stream.isatty():
        return line
    width = shutil.get_terminal_size().columns - 1
    return textwrap.fill(
        line, width, subsequent_indent=" " * (2 + len(line) - len(line.lstrip())), break_on_hyphens=False
    )


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    styles = {say(word): style for word, style in _STYLES.items()}
    columns = (Column(say.message(each), overflow="fold") for each in headings)
    table = Table(*columns, box=box.SIMPLE_HEAD, show_edge=False)
    for row in rows:
        table.add_row(*(Text(cell, styles.get(cell, "")) for cell in map(say.message, row)))
    Console(width=None if sys.stdout.isatty() else _UNWRAPPED_WIDTH).print(table)


def print_passages(passages: Iterable[Any]) -> None:
    """Lines, and tables that have headings and rows."""
    for each in passages:
        if isinstance(each, str):
            print(_wrapped(printable(say.message(each), _HARMLESS), sys.stdout))
        else:
            print_table(each.headings, each.rows)


def report_warnings(result: "Assessment", *more: str, with_social: bool = True) -> None:
    from georisk.api.wording import warnings_of

    warn([*warnings_of(result, with_social=with_social), *more])


def print_verdicts(result: "Assessment") -> None:
    from georisk.api.wording import verdicts_of

    print_passages(verdicts_of(result))


@contextmanager
def progress_bar(first_stage: Message = _READING) -> Iterator[Progress]:
    """A bar on a terminal, which is gone when the work ends. Elsewhere it prints nothing."""
    import logging

    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    columns = progress.TextColumn("{task.description}"), progress.BarColumn(), progress.TimeElapsedColumn()
    bar = progress.Progress(progress.SpinnerColumn(), *columns, console=console, transient=True)
    with bar if console.is_terminal else nullcontext():
        task = bar.add_task(say.message(first_stage), total=None)

        def show(stage: str, done: int, total: int) -> None:
            # One part more than there is, since a bar that was once full stops its clock.
            bar.update(task, description=say.message(stage), completed=done, total=total + 1)

        def worded(record: logging.LogRecord) -> bool:
            record.msg = say.message(record.msg)
            return True

        # On a terminal the bar has taken over standard error, and prints above itself.
        log, notices = (
            logging.getLogger("georisk"),
            logging.StreamHandler(sys.stderr if console.is_terminal else sys.__stderr__),
        )
        notices.addFilter(worded)
        log.setLevel(logging.INFO)
        log.addHandler(notices)
        try:
            yield show
        finally:
            log.removeHandler(notices)
