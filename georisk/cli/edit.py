import contextlib
import threading
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from georisk.cli.speech import say
from georisk.errors import GeoriskError
from georisk.messages import Message, all_of

_NEEDED = ("nicegui", "tomlkit")
_LAST_PORT = 65535


def edit(
    site: Annotated[
        Path,
        typer.Argument(metavar="SITE", help=Message("A site.toml or its folder. It may be new.")),
    ],
    port: Annotated[
        int | None, typer.Option(metavar="N", help=Message("The port; else any that is free."))
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help=Message("Only print the address."))
    ] = False,
) -> None:
    """Place equipment on the plan, in a browser."""
    if port is not None and not 1 <= port <= _LAST_PORT:
        raise GeoriskError(
            Message("--port is {port}, but must be from 1 to {last}.", port=port, last=_LAST_PORT)
        )
    if missing := [name for name in _NEEDED if find_spec(name) is None]:
        raise GeoriskError(
            Message(
                "the editor needs {packages}. Install georisk with its extra: "
                'pip install "georisk[editor]", or in a clone pip install ".[editor]".',
                packages=all_of(missing),
            )
        )
    import webbrowser

    from georisk.api.editing.draft import Draft
    from georisk.editor.server import serve

    draft = Draft(site, say.language.code)

    def announce(address: str) -> None:
        print(say("The editor is at {address}", address=address))
        print(say("Press Ctrl+C to stop it."), flush=True)
        if not no_browser:
            # A browser in the terminal would not return.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    try:
        with contextlib.suppress(KeyboardInterrupt):
            serve(draft, port or 0, announce)
    finally:
        if draft.is_changed:
            try:
                copy = draft.save_copy()
            except GeoriskError:
                # With nowhere to write it, the terminal is the last place where the work can survive.
                print(draft.text)
                raise
            print(say("Your changes are kept in {file}.", file=copy))
