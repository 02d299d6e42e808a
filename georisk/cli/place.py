from typing import Annotated

import typer

import georisk
from georisk.cli.speech import say
from georisk.cli.terminal import (
    MethodOption,
    OutputOption,
    SiteArgument,
    print_passages,
    progress_bar,
    warn,
)
from georisk.messages import Message


def place(
    site: SiteArgument,
    id: Annotated[str, typer.Argument(metavar="ID", help=Message("Equipment, a stated scenario or a bund."))],
    output: OutputOption = None,
    json: Annotated[bool, typer.Option("--json", help=Message("Print allowed.json."))] = False,
    method: MethodOption = None,
) -> None:
    """Map where an item may go, and name the nearest such place."""
    with progress_bar() as progress:
        from georisk.api.load import default_folder
        from georisk.api.place import placement_passages, placement_warnings
        from georisk.api.wording import as_json

        found = georisk.place(say.load(site, method), id, progress=progress)
        folder = output or default_folder(site)
        files = found.write(folder)
    warn(placement_warnings(found))
    if json:
        print(as_json(found.summary), end="")
        return
    print(say("Wrote {files} to {folder}", files=", ".join(file.name for file in files), folder=folder))
    print(say("Open {file} in a browser.", file=folder / "allowed.html"))
    print_passages(placement_passages(found))
