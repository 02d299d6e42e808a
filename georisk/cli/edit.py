import contextlib
import threading
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from georisk.errors import GeoriskError

_NEEDED = ("nicegui", "tomlkit")


def edit(
    site: Annotated[
        Path,
        typer.Argument(metavar="SITE", help="A site.toml or its folder. It may be new.", show_default=False),
    ],
    port: Annotated[
        int | None, typer.Option(metavar="N", min=1, max=65535, help="The port; else any that is free.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Place equipment on the plan, in a browser."""
    if missing := [name for name in _NEEDED if find_spec(name) is None]:
        raise GeoriskError(
            f"the editor needs {' and '.join(missing)}. Install georisk with its extra: "
            'pip install "georisk[editor]", or in a clone pip install ".[editor]".'
        )
    import webbrowser

    from georisk.api.editing.draft import Draft
    from georisk.editor.server import serve

    draft = Draft(site)

    def announce(address: str) -> None:
        print(draft.say("The editor is at {address}", address=address))
        print(draft.say("Press Ctrl+C to stop it."), flush=True)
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
            print(draft.say("Your changes are kept in {file}.", file=copy))
