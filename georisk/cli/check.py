from typing import Annotated

import typer

import georisk
from georisk.cli.terminal import (
    LIMIT_EXCEEDED,
    LanguageOption,
    MethodOption,
    SiteArgument,
    print_verdicts,
    progress_bar,
    report_warnings,
)


def check(
    site: SiteArgument,
    json: Annotated[bool, typer.Option("--json", help="Print summary.json.")] = False,
    method: MethodOption = None,
    lang: LanguageOption = None,
) -> None:
    """Give the verdicts only; exit with 1 if a limit is exceeded."""
    from georisk.api.wording import as_json

    with progress_bar() as progress:
        result = georisk.assess(georisk.load_site(site, method=method, language=lang), progress=progress)
        summary = result.summary
    report_warnings(result)
    if json:
        print(as_json(summary), end="")
    else:
        print_verdicts(result)
    if not summary["ok"]:
        raise typer.Exit(LIMIT_EXCEEDED)
