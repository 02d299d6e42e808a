from pathlib import Path
from typing import Annotated

import typer

import georisk
from georisk.cli.terminal import LanguageOption, print_passages, progress_bar, report


def compare(
    a: Annotated[
        Path,
        typer.Argument(metavar="A", help="A site.toml, or the folder that holds it.", show_default=False),
    ],
    b: Annotated[
        Path | None,
        typer.Argument(
            metavar="[B]", help="Its variant. With --methods it may be left out.", show_default=False
        ),
    ] = None,
    methods: Annotated[
        tuple[str, str] | None,
        typer.Option(metavar="NAME NAME", help="The editions for A and for B, such as mchs-404 mchs-533."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="Where results go; else outputs/<A>-vs-<B>."),
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print comparison.json.")] = False,
    lang: LanguageOption = None,
) -> None:
    """Compare two variants of a site, or one site under two editions."""
    if b is None and methods is None:
        raise georisk.GeoriskError(
            "there is nothing to compare the site with. Give a second site, or two editions, "
            "such as --methods mchs-404 mchs-533."
        )
    with progress_bar() as progress:
        from georisk.api import compare as api
        from georisk.api.wording import as_json

        sides = []
        for side, path, method in zip("AB", (a, b or a), methods or (None, None), strict=True):
            try:
                site = georisk.load_site(path, method=method, language=lang)
                sides.append(georisk.assess(site, progress=progress))
            except georisk.SiteError as error:
                # Both sites' files are usually called site.toml.
                lines = (f"{side}: {line}" for line in str(error).splitlines())
                raise georisk.GeoriskError("\n".join(lines)) from None
        found = georisk.compare(*sides)
        folder = output or api.comparison_folder(a, b or a)
        files = found.write(folder)
    say = api.comparison_language(found)
    report("Warning", api.comparison_warnings(found), say("Warning"))
    if json:
        print(as_json(found.summary), end="")
        return
    print(say("Wrote {files} to {folder}", files=", ".join(file.name for file in files), folder=folder))
    print(say("Open {file} in a browser.", file=folder / "comparison.html"))
    print_passages(api.comparison_passages(found))
