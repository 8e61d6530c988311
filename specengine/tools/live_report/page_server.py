"""The HTTP server of the live report: it serves one page, at `/`, to this computer alone."""

from __future__ import annotations

import errno
import os
import re
import sys
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer
from typing import Any, NamedTuple

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _

ADDRESS = "127.0.0.1"
# Any other name may be a web site that has pointed itself at this address. The port differs behind a tunnel.
_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:[0-9]+)?", re.IGNORECASE)
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": (
        "default-src 'none'; connect-src 'self'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Page(NamedTuple):
    """An open page asks for the headers, and reloads when `version` is no longer its own."""

    html: bytes
    version: str
    is_outdated: bool = False


class PageServer(ThreadingTCPServer):
    """Raises SpecError if the port cannot be had."""

    daemon_threads = True
    allow_reuse_address = os.name != "nt"  # On Windows it would let two servers share a port.

    def __init__(self, port: int, page: Page) -> None:
        self.page = page
        try:
            super().__init__((ADDRESS, port), _Handler)
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                message = _("Port {port} is in use by another program", port=str(port))
            else:
                message = _("Cannot open port {port}: {reason}", port=str(port), reason=error.strerror)
            raise SpecError(
                "port", message, hint=_("Name another with `--port`; `--port 0` picks a free one")
            ) from None

    @property
    def url(self) -> str:
        return f"http://{ADDRESS}:{self.server_address[1]}/"

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), OSError):  # A browser may hang up at any time.
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: PageServer
    timeout = 30

    def do_GET(self) -> None:
        if page := self._send_headers():
            self.wfile.write(page.html)

    def do_HEAD(self) -> None:
        self._send_headers()

    def log_message(self, format: str, *args: Any) -> None:
        """The terminal is for the spec's diagnostics."""

    def _send_headers(self) -> Page | None:
        if not _OWN_HOST.fullmatch(",".join(self.headers.get_all("Host", []))):
            self.send_error(HTTPStatus.FORBIDDEN, explain=f"Open {self.server.url}")
            return None
        if self.path.partition("?")[0] != "/":
            self.send_error(HTTPStatus.NOT_FOUND, explain=f"Open {self.server.url}")
            return None
        page = self.server.page
        own = {
            "Content-Type": "text/html; charset=utf-8",
            "Content-Length": str(len(page.html)),
            "Page-Version": page.version,
            "Page-State": "outdated" if page.is_outdated else "current",
        }
        self.send_response(HTTPStatus.OK)
        for name, value in (own | _HEADERS).items():
            self.send_header(name, value)
        self.end_headers()
        return page
