"""The `georisk` command."""

import atexit
import gc
import io
import os
import signal
import sys
import traceback
from typing import Annotated

import typer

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
from georisk.cli.terminal import BAD_INPUT, OUR_FAULT
from georisk.errors import GeoriskError
from georisk.version import __version__

app = typer.Typer(
    add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)
app.command()(init.init)
app.command()(edit.edit)
app.command()(validate.validate)
app.command(cls=run.LevelsCommand)(run.run)
app.command()(check.check)
# So that a negative coordinate is not taken for an option.
app.command(context_settings={"ignore_unknown_options": True})(at.at)
app.command()(report.report)
app.command()(place.place)
app.command()(compare.compare)
app.command(context_settings=calc.SETTINGS)(calc.calc)
app.command()(substances.substances)
app.command()(verify.verify)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"georisk {__version__}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Fire and explosion risk around industrial sites.

    Start with: georisk init my-site
    """


def main() -> None:
    # A run makes millions of lasting objects, and the collector would search them again and again.
    if sys.argv[1:2] != ["edit"]:
        gc.set_threshold(100_000, 10, 10)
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
        # Typer would answer a closed pipe with 1, which here means that a limit is exceeded.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    try:
        if sys.argv[1:2] == ["calc"]:
            # Building the other commands would take longer than the calculation.
            calc.run(sys.argv[2:])
            sys.exit(0)
        app(prog_name="georisk")
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    except GeoriskError as error:
        terminal.report("Error", str(error).splitlines())
        sys.exit(BAD_INPUT)
    except Exception as error:
        # Python's own status for a crash is 1, which here means that a limit is exceeded.
        traceback.print_exception(error)
        terminal.report(
            "Error", ["this is a fault in georisk, not in your site. Please report the lines above."]
        )
        sys.exit(OUR_FAULT)
