from pathlib import Path
from typing import Annotated

import typer

from georisk.api.examples import STARTER, example_names, init_site
from georisk.cli.speech import say
from georisk.messages import Message, all_of

_EXAMPLES = Message("One of: {names}.", names=", ".join(example_names()))


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help=Message("The new site's folder."))],
    example: Annotated[str, typer.Option(metavar="NAME", help=_EXAMPLES)] = STARTER,
    xlsx: Annotated[
        bool, typer.Option("--xlsx", help=Message("Put its lists in a workbook to fill in."))
    ] = False,
) -> None:
    """Start a site from an example."""
    for file in init_site(folder, example, xlsx, say.chosen):
        print(say("Wrote {file}", file=file))
    command = f'georisk run "{folder}"' if " " in str(folder) else f"georisk run {folder}"
    files = all_of(["site.toml", "site.xlsx"] if xlsx else ["site.toml"])
    print(say("Edit {files}, then: {command}", files=files, command=command))
