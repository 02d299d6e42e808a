"""The `georisk` command."""

import atexit
import gc
import io
import os
import signal
import sys
import traceback
from collections.abc import Callable
from typing import Any

from georisk.cli import (
    at,
    calc,
    check,
    compare,
    edit,
    init,
    place,
    report,
    run,
    substances,
    terminal,
    validate,
    verify,
)
from georisk.cli.command import Command
from georisk.cli.help import COMMON_OPTIONS, asks_for_help, help_text
from georisk.cli.speech import say
from georisk.cli.terminal import BAD_INPUT, OUR_FAULT
from georisk.cli.usage import misuse, unknown_option
from georisk.errors import GeoriskError, nearest
from georisk.language import error_lines
from georisk.messages import Message, joined
from georisk.version import __version__


def _command(function: Callable[..., None], **reading: Any) -> tuple[str, Command]:
    return function.__name__, Command(function, Message(function.__doc__ or ""), **reading)


COMMANDS = dict(
    (
        _command(init.init),
        _command(edit.edit),
        _command(validate.validate),
        _command(run.run, prepared=run.with_each_level_named),
        _command(check.check),
        _command(at.at, takes_negatives=True),
        _command(report.report),
        _command(place.place),
        _command(compare.compare),
        _command(calc.calc),
        _command(substances.substances),
        _command(verify.verify),
    )
)


def _help() -> str:
    return help_text(
        "georisk [OPTIONS] COMMAND [ARGS]...",
        [
            Message("Fire and explosion risk around industrial sites."),
            Message("Start with: {command}", command="georisk init my-site"),
        ],
        [
            (Message("Options"), [("--version", Message("Print the version.")), *COMMON_OPTIONS]),
            (Message("Commands"), [(name, command.about) for name, command in COMMANDS.items()]),
        ],
    )


def _carry_out(arguments: list[str]) -> None:
    if not arguments:
        print(_help(), file=sys.stderr)
        sys.exit(BAD_INPUT)
    name, *rest = arguments
    # A run makes millions of lasting objects, and the collector would search them again and again.
    if name != "edit":
        gc.set_threshold(100_000, 10, 10)
    if name == "calc":
        calc.calc(rest)
    elif name in COMMANDS:
        COMMANDS[name](rest)
    elif name == "--version":
        print(f"georisk {__version__}")
    elif asks_for_help([name]):
        print(_help())
    elif name.startswith("-"):
        raise unknown_option("", name.partition("=")[0], ["--version"])
    else:
        match = nearest(name, COMMANDS)
        hint = Message('Did you mean "{choice}"?', choice=match) if match else ""
        raise misuse("", joined([Message('there is no command "{name}".', name=name), hint]))


def main() -> None:
    atexit.register(gc.freeze)
    # Our matrices are tiny, and idle BLAS threads spin on the cores that the field needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        # Windows gives a redirected stream a code page that lacks Cyrillic or ³.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # Stopped from outside, it tidies up as after Ctrl+C.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if sys.platform != "win32":
        # A closed pipe is no fault of ours, and ends the command quietly.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    arguments = sys.argv[1:]
    if sys.platform == "win32":
        # Its shells leave ~ to the program.
        arguments = [os.path.expanduser(each) for each in arguments]  # noqa: PTH111
    try:
        _carry_out(say.choose(arguments))
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    except GeoriskError as error:
        terminal.print_errors(error_lines(error, say.language))
        sys.exit(BAD_INPUT)
    except Exception as error:
        # Python's own status for a crash is 1, which here means that a limit is exceeded.
        traceback.print_exception(error)
        terminal.print_errors(
            [say("this is a fault in georisk, not in your site. Please report the lines above.")]
        )
        sys.exit(OUR_FAULT)
    sys.exit(0)
