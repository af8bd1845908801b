"""The one door to the editor, for its pages, its files and its socket alike."""

import os
import secrets
import socket

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from basesimp.errors import InputError, check_range

_LOOPBACK = "127.0.0.1"


def listening_on(port: int) -> socket.socket:
    """Open a socket that listens on the loopback address. Port 0 is any free one."""
    check_range("--port", port, "", 0, 65535)
    try:
        return socket.create_server((_LOOPBACK, port))
    except OSError as error:
        reason = os.strerror(error.errno or 0).lower()
        raise InputError(f"--port is {port}: {reason}; leave it out for a free port") from None


class Guard:
    """Lets a request through only if its path starts with the token, and it is meant for us.

    The token is in the path because a cookie would also go to every other port of this machine.
    The check of Host stops a name that was pointed at 127.0.0.1, and that of Origin other pages.
    """

    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        self.app, self._token = app, token.encode()
        # A browser leaves HTTP's own port out of both headers.
        suffix = "" if port == 80 else f":{port}"
        self._hosts = [f"{_LOOPBACK}{suffix}", f"localhost{suffix}"]
        sockets = " ".join(f"ws://{host}" for host in self._hosts)
        self._headers = {
            # Vue compiles its templates in the browser, which needs the two unsafe sources.
            "Content-Security-Policy": "default-src 'self' data: blob: 'unsafe-inline' "
            f"'unsafe-eval'; connect-src 'self' {sockets}; form-action 'none'; "
            "frame-ancestors 'none'",
            "Referrer-Policy": "no-referrer",
            "X-Content-Type-Options": "nosniff",
        }

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(self._headers)
            await send(message)

        if scope["type"] == "lifespan" or not (reason := self._refusal(scope)):
            await self.app(scope, receive, send_with_headers)
        elif scope["type"] == "websocket":
            await WebSocketClose()(scope, receive, send)
        else:
            await PlainTextResponse(reason, 403)(scope, receive, send_with_headers)

    def _refusal(self, scope: Scope) -> str:
        headers = Headers(scope=scope)
        hosts = headers.getlist("host")
        if len(hosts) != 1 or hosts[0] not in self._hosts:
            return "The Host is not this editor."
        if any(origin != f"http://{hosts[0]}" for origin in headers.getlist("origin")):
            return "The request comes from another page."
        given = scope["path"].removeprefix("/").partition("/")[0]
        if not secrets.compare_digest(given.encode("utf-8", "replace"), self._token):
            return "Use the whole address that basesimp edit printed."
        return ""
