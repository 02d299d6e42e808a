import sys
from typing import Annotated

import typer

import georisk
from georisk.cli.speech import say
from georisk.cli.terminal import (
    LIMIT_EXCEEDED,
    MethodOption,
    SiteArgument,
    print_verdicts,
    progress_bar,
    report_warnings,
)
from georisk.messages import Message


def check(
    site: SiteArgument,
    json: Annotated[bool, typer.Option("--json", help=Message("Print summary.json."))] = False,
    method: MethodOption = None,
) -> None:
    """Give the verdicts only; exit with 1 if a limit is exceeded."""
    from georisk.api.wording import as_json

    with progress_bar() as progress:
        result = georisk.assess(say.load(site, method), progress=progress)
        summary = result.summary
    report_warnings(result)
    if json:
        print(as_json(summary), end="")
    else:
        print_verdicts(result)
    if not summary["ok"]:
        sys.exit(LIMIT_EXCEEDED)
