import re
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

import georisk
from georisk.cli.speech import say
from georisk.cli.terminal import (
    MethodOption,
    OutputOption,
    SiteArgument,
    print_verdicts,
    progress_bar,
    report_warnings,
)
from georisk.messages import Message
from georisk.parallel import Mapper, on_threads

_NUMBERS = re.compile(r"[\d.,][\d.,eE+-]*")


def with_each_level_named(arguments: list[str]) -> list[str]:
    """Lets `--levels` take several numbers with spaces between them."""
    spelt_out: list[str] = []
    for argument in arguments:
        follows_a_level = spelt_out[-2:-1] == ["--levels"] and _NUMBERS.fullmatch(argument)
        spelt_out += ["--levels", argument] if follows_a_level else [argument]
    return spelt_out


def run(
    site: SiteArgument,
    output: OutputOption = None,
    cell_m: Annotated[
        float | None,
        typer.Option(metavar="N", help=Message("Cell of risk.tif in metres; else 4 million cells.")),
    ] = None,
    levels: Annotated[
        list[str] | None,
        typer.Option(
            metavar="RISK...", help=Message("Contour levels a year, such as 1e-6 1e-8; else 1e-4 to 1e-9.")
        ),
    ] = None,
    method: MethodOption = None,
    scheduler: Annotated[
        str | None,
        typer.Option(
            metavar="ADDRESS", help=Message("Spread the work over a dask cluster; needs georisk[cluster].")
        ),
    ] = None,
) -> None:
    """Map the risk, write the results and give the verdicts."""
    with progress_bar() as progress, _mapper(scheduler) as mapper:
        from georisk.api.assessment import LEVELS, assess_with
        from georisk.api.load import default_folder

        chosen = _levels(levels) if levels else LEVELS
        folder = output or default_folder(site)
        result = assess_with(say.load(site, method), progress, mapper)
        files = result.write(folder, cell_m=cell_m, levels=chosen)
    report_warnings(result)
    print(say("Wrote {files} to {folder}", files=", ".join(file.name for file in files), folder=folder))
    if not any(file.suffix == ".kml" for file in files):
        print(say("There is no KML, since that needs a place on the earth. [tie] gives a local plan one."))
    print(say("Open {file} in a browser.", file=folder / "map.html"))
    print_verdicts(result)


@contextmanager
def _mapper(scheduler: str | None) -> Iterator[Mapper]:
    if scheduler is None:
        yield on_threads
        return
    from georisk.api.cluster import connected

    # A closed socket must be an error that we can explain, and not the quiet end that a closed pipe is.
    before = None if sys.platform == "win32" else signal.signal(signal.SIGPIPE, signal.SIG_IGN)
    try:
        with connected(scheduler) as mapper:
            yield mapper
    finally:
        if sys.platform != "win32":
            signal.signal(signal.SIGPIPE, before)


def _levels(arguments: list[str]) -> list[float]:
    words = " ".join(arguments).replace(",", " ").split()
    try:
        levels = [float(word) for word in words]
    except ValueError:
        levels = []
    # A level of 1 or more is a decimal comma, as in 2,5e-6, or a lost minus sign.
    if not levels or max(levels) >= 1:
        raise georisk.GeoriskError(
            Message(
                '--levels is "{value}", but must be risks a year below 1, such as 1e-6 2.5e-8.',
                value=" ".join(arguments),
            )
        )
    return levels
