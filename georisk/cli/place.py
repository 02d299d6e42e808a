from typing import Annotated

import typer

import georisk
from georisk.cli.terminal import (
    LanguageOption,
    MethodOption,
    OutputOption,
    SiteArgument,
    print_passages,
    progress_bar,
    report,
)


def place(
    site: SiteArgument,
    id: Annotated[
        str, typer.Argument(metavar="ID", help="Equipment, a stated scenario or a bund.", show_default=False)
    ],
    output: OutputOption = None,
    json: Annotated[bool, typer.Option("--json", help="Print allowed.json.")] = False,
    method: MethodOption = None,
    lang: LanguageOption = None,
) -> None:
    """Map where an item may go, and name the nearest such place."""
    with progress_bar() as progress:
        from georisk.api.load import default_folder
        from georisk.api.place import placement_language, placement_passages, placement_warnings
        from georisk.api.wording import as_json

        found = georisk.place(georisk.load_site(site, method=method, language=lang), id, progress=progress)
        folder = output or default_folder(site)
        files = found.write(folder)
    say = placement_language(found)
    report("Warning", placement_warnings(found), say("Warning"))
    if json:
        print(as_json(found.summary), end="")
        return
    print(say("Wrote {files} to {folder}", files=", ".join(file.name for file in files), folder=folder))
    print(say("Open {file} in a browser.", file=folder / "allowed.html"))
    print_passages(placement_passages(found))
