"""Lets in only the browser that was given the editor's address."""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse, RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from georisk.language import LANGUAGES, Language

LOOPBACK = "127.0.0.1"

# In every language, as a stranger is told nothing of the site.
_REFUSAL = "\n".join(say("Open the address that `georisk edit` printed.") for say in map(Language, LANGUAGES))
_TILES = "https://tile.openstreetmap.org"


class Guard:
    """The token is the first part of every path, so that pages, sockets and uploads all carry it.

    A cookie would not do: a browser sends it to every port of this machine.
    """

    def __init__(self, app: ASGIApp, port: int, token: str, largest_body_bytes: int) -> None:
        self.app = app
        self._hosts = [f"{name}:{port}".removesuffix(":80") for name in (LOOPBACK, "localhost")]
        self._token, self._largest_body_bytes = token, largest_body_bytes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)
        headers = Headers(scope=scope)
        if not self._admits(scope["path"], headers):
            if scope["type"] == "websocket":
                return await send({"type": "websocket.close", "code": 1008})
            return await PlainTextResponse(_REFUSAL, 403)(scope, receive, send)
        size = headers.get("content-length", "0")
        if "transfer-encoding" in headers or not size.isdecimal() or int(size) > self._largest_body_bytes:
            return await PlainTextResponse("That is too large.", 413)(scope, receive, send)
        if scope["type"] == "http" and scope["path"].count("/") == 1:
            return await RedirectResponse(f"/{self._token}/")(scope, receive, send)

        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_headers(headers["host"]))
            await send(message)

        return await self.app(scope, receive, send_guarded)

    def _admits(self, path: str, headers: Headers) -> bool:
        hosts, given = headers.getlist("host"), path.removeprefix("/").partition("/")[0]
        return (
            len(hosts) == 1
            and hosts[0] in self._hosts
            and all(origin == f"http://{hosts[0]}" for origin in headers.getlist("origin"))
            and secrets.compare_digest(given.encode(errors="replace"), self._token.encode())
        )


def _headers(host: str) -> dict[str, str]:
    return {
        # NiceGUI's page has inline scripts, and Vue compiles its templates.
        "content-security-policy": (
            "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; "
            f"img-src 'self' data: blob: {_TILES}; connect-src 'self' ws://{host}; frame-ancestors 'none'"
        ),
        # The base map's server asks who is calling, but must not learn the token.
        "referrer-policy": "strict-origin",
        "x-content-type-options": "nosniff",
    }
