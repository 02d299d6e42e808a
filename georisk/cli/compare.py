from pathlib import Path
from typing import Annotated

import typer

import georisk
from georisk.cli.speech import say
from georisk.cli.terminal import print_passages, progress_bar, warn
from georisk.language import error_lines
from georisk.messages import Message, joined


def compare(
    a: Annotated[
        Path,
        typer.Argument(metavar="A", help=Message("A site.toml, or the folder that holds it.")),
    ],
    b: Annotated[
        Path | None,
        typer.Argument(metavar="[B]", help=Message("Its variant. With --methods it may be left out.")),
    ] = None,
    methods: Annotated[
        tuple[str, str] | None,
        typer.Option(
            metavar="NAME NAME", help=Message("The editions for A and for B, such as mchs-404 mchs-533.")
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="DIR", help=Message("Where results go; else outputs/<A>-vs-<B>.")
        ),
    ] = None,
    json: Annotated[bool, typer.Option("--json", help=Message("Print comparison.json."))] = False,
) -> None:
    """Compare two variants of a site, or one site under two editions."""
    if b is None and methods is None:
        raise georisk.GeoriskError(
            Message(
                "there is nothing to compare the site with. Give a second site, or two editions, "
                "such as --methods mchs-404 mchs-533."
            )
        )
    with progress_bar() as progress:
        from georisk.api import compare as api
        from georisk.api.wording import as_json

        sides = []
        for side, path, method in zip("AB", (a, b or a), methods or (None, None), strict=True):
            try:
                sides.append(georisk.assess(say.load(path, method), progress=progress))
            except georisk.SiteError as error:
                # Both sites' files are usually called site.toml.
                lines = (f"{side}: {line}" for line in error_lines(error, say.language))
                raise georisk.GeoriskError(joined(lines, "\n")) from None
        found = georisk.compare(*sides)
        say.language = api.comparison_language(found)
        folder = output or api.comparison_folder(a, b or a)
        files = found.write(folder)
    warn(api.comparison_warnings(found))
    if json:
        print(as_json(found.summary), end="")
        return
    print(say("Wrote {files} to {folder}", files=", ".join(file.name for file in files), folder=folder))
    print(say("Open {file} in a browser.", file=folder / "comparison.html"))
    print_passages(api.comparison_passages(found))
