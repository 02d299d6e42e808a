"""Serves the editor on this machine until it is stopped."""

import errno
import secrets
import signal
import socket
import sys
from collections.abc import Callable
from importlib.resources import files
from pathlib import Path

import uvicorn
from fastapi import FastAPI, HTTPException
from fastapi.responses import FileResponse, Response
from fastapi.staticfiles import StaticFiles
from nicegui import app, ui

from georisk.api.editing.draft import Draft
from georisk.api.editing.plans import LARGEST_BYTES
from georisk.editor.guard import LOOPBACK, Guard
from georisk.editor.page import Page
from georisk.editor.session import Session
from georisk.errors import GeoriskError
from georisk.messages import Message
from georisk.os_errors import os_reason

_STATIC = Path(__file__).with_name("static")
# A long calculation, or a tab in the background, must not look like a lost connection.
_RECONNECT_S = 60


def serve(draft: Draft, port: int, on_ready: Callable[[str], None]) -> None:
    """Port 0 is any that is free. `on_ready` is given the address, which holds the token."""
    with _listening(port) as listener:
        port, token, session = listener.getsockname()[1], secrets.token_urlsafe(24), Session(draft)
        site = FastAPI(docs_url=None, redoc_url=None, openapi_url=None)
        _add_routes(session)
        app.on_startup(session.start)
        app.on_startup(lambda: on_ready(f"http://{LOOPBACK}:{port}/{token}/"))
        app.on_shutdown(session.stop)
        ui.run_with(
            site,
            mount_path=f"/{token}",
            title="georisk",
            # Of its own few words, such as those of a lost connection.
            language="ru" if draft.say.code == "ru" else "en-US",
            tailwind=False,
            binding_refresh_interval=None,
            reconnect_timeout=_RECONNECT_S,
            gzip_middleware_factory=None,
            show_welcome_message=False,
        )
        config = uvicorn.Config(
            Guard(site, port, token, LARGEST_BYTES + 10_000),
            log_level="error",
            proxy_headers=False,
            timeout_graceful_shutdown=2,
        )
        server = uvicorn.Server(config)
        if sys.platform != "win32":
            # A closed tab breaks a pipe, and a closed terminal hangs up. Neither may lose the draft.
            signal.signal(signal.SIGPIPE, signal.SIG_IGN)
            if signal.getsignal(signal.SIGHUP) is not signal.SIG_IGN:
                signal.signal(signal.SIGHUP, lambda *_: setattr(server, "should_exit", True))
        server.run([listener])


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = Message("another program has it") if error.errno == errno.EADDRINUSE else os_reason(error)
        text = Message("port {port} cannot be used: {cause}. Leave out --port.", port=port, cause=cause)
        raise GeoriskError(text) from None


def _add_routes(session: Session) -> None:
    """No route takes a path: the pictures are in memory, and the results are known by their names."""
    app.mount("/static", StaticFiles(directory=_STATIC))
    app.mount("/leaflet", StaticFiles(directory=str(files("xstatic.pkg.leaflet") / "data")))

    @app.get("/pictures/{key}")
    def picture(key: str) -> Response:
        if key not in (pictures := session.pictures):
            raise HTTPException(404)
        return Response(pictures[key], media_type="image/webp")

    @app.get("/results/{name:path}")
    def result(name: str) -> Response:
        if name not in session.written or not session.written[name].is_file():
            raise HTTPException(404)
        return FileResponse(session.written[name], headers={"cache-control": "no-store"})

    @ui.page("/", response_timeout=_RECONNECT_S)
    def page() -> None:
        Page(session)
