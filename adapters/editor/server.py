"""The editor's web server."""

import secrets
import socket
import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress

import uvicorn
from fastapi import FastAPI
from nicegui import app, ui

from .draft import Draft
from .guard import Guard
from .page import Page

# In s. A long solve keeps the server busy, which the page must not take for a lost connection.
_PATIENCE = 30.0


def serve(
    draft: Draft, listener: socket.socket, announce: Callable[[str], None], opens_browser: bool
) -> None:
    """Serve the editor until Ctrl+C. `announce` is given the address once it answers."""
    (host, port), token = listener.getsockname(), secrets.token_hex(16)
    address = f"http://{host}:{port}/{token}/"

    @ui.page("/", response_timeout=_PATIENCE)
    def show_page() -> None:
        Page(draft)

    def started() -> None:
        announce(address)
        if opens_browser:
            # A browser in the terminal returns only when it is closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    app.on_startup(started)
    site = FastAPI(openapi_url=None)
    ui.run_with(
        site,
        title="basesimp",
        mount_path=f"/{token}",
        language="en-US",
        tailwind=False,
        reconnect_timeout=_PATIENCE,
        gzip_middleware_factory=None,
        show_welcome_message=False,
    )
    settings = uvicorn.Config(
        Guard(site, port, token), log_level="warning", timeout_graceful_shutdown=2
    )
    with suppress(KeyboardInterrupt):
        uvicorn.Server(settings).run([listener])
