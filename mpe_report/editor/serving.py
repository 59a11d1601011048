"""The web server. It listens on loopback, and answers only its own pages."""

import mimetypes
import os
import socket
import sys
import threading
import zlib
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

import uvicorn
from starlette.applications import Starlette
from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from mpe_report.errors import OutputError
from mpe_report.report import assets

LOOPBACK = "127.0.0.1"
font_address = "/fonts/{}".format
# Windows takes these from its registry, where they are often wrong.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".ttf": "font/ttf"}
_USUAL_PORTS = range(20_000, 32_000)
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; connect-src 'self'; font-src 'self'; "
        "style-src 'self' 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def listen(port: int) -> socket.socket:
    listener = socket.socket()
    try:
        # Lets a restart take its port again. Windows needs no telling, and would then share it.
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, sys.platform != "win32")
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        listener.bind((LOOPBACK, port))
        listener.listen()
    except OSError as error:
        listener.close()
        raise OutputError(f"cannot listen on port {port}: {error.strerror}") from None
    return listener


def listen_for(folder: Path) -> socket.socket:
    """On the same port at every start, if it is free: a browser stores by port what was typed."""
    try:
        return listen(_USUAL_PORTS[zlib.crc32(os.fsencode(folder)) % len(_USUAL_PORTS)])
    except OutputError:
        return listen(0)


def serve(routes: Sequence[Route], listener: socket.socket) -> str:
    """In a thread, so that the command's own keeps Ctrl-C. Gives the address."""
    port = listener.getsockname()[1]
    fonts = (file_route(font_address(name), path) for name, path in assets.font_paths().items())
    application = Starlette(routes=[*routes, *fonts])
    application.router.redirect_slashes = False
    config = uvicorn.Config(
        _OwnPagesOnly(application, port),
        loop="asyncio",
        http="h11",
        ws="none",
        lifespan="off",
        log_config=None,
        log_level="error",
        access_log=False,
        proxy_headers=False,
        server_header=False,
    )
    threading.Thread(target=uvicorn.Server(config).run, args=[[listener]], daemon=True).start()
    return f"http://{LOOPBACK}:{port}/"


def file_route(address: str, path: Path) -> Route:
    media_type = _MEDIA_TYPES.get(path.suffix, "text/html")
    headers = {"Cache-Control": "max-age=3600"} if path.suffix == ".ttf" else {}
    return Route(address, lambda _: Response(path.read_bytes(), 200, headers, media_type))


def attachment(name: str, content: bytes) -> Response:
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"}
    media_type = mimetypes.guess_type(name)[0] or "application/octet-stream"
    return Response(content, headers=headers, media_type=media_type)


class _OwnPagesOnly:
    """Another Host or Origin means that some other site's page is asking."""

    def __init__(self, application: ASGIApp, port: int) -> None:
        suffixes = (f":{port}", "") if port == 80 else (f":{port}",)
        self.application = application
        self.hosts = {name + suffix for name in (LOOPBACK, "localhost") for suffix in suffixes}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        asked = Headers(scope=scope)
        host = asked.get("host", "").lower()
        origin = f"http://{host}"
        is_own = host in self.hosts and asked.get("origin", origin).lower() == origin
        refusal = PlainTextResponse("mpe-report answers to its own address only.", 403)
        await (self.application if is_own else refusal)(scope, receive, send_with_headers)
