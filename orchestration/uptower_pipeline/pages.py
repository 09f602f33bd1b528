"""Serves the newest report and Data Docs beside the UI, because a browser will not follow a link from there to a file."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

from uptower.errors import UptowerError
from uptower.versions.store import find_version
from uptower.workdir import Workdir

HOST = "127.0.0.1"
DEFAULT_PORT = 3000
PORT_VARIABLE = "UPTOWER_UI_PORT"


def page_url(page: str) -> str:
    """It works while `uptower ui` runs. A run from the command line takes the UI to be on its default port."""
    return f"http://{HOST}:{int(os.environ.get(PORT_VARIABLE, DEFAULT_PORT)) + 1}/{page}"


def _farm_pages(workdir: Workdir) -> dict[str, Path]:
    """In a fleet's work folder, its farms' reports and Data Docs."""
    pages = (
        path
        for name in ("report.html", "data_quality/index.html")
        for path in workdir.root.glob(f"farms/*/outputs/v*/{name}")
    )
    return {f"/{path.relative_to(workdir.root).as_posix()}": path for path in pages}


@contextmanager
def serving_pages(workdir: Workdir, port: int) -> Iterator[None]:
    class Pages(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            try:
                folder = find_version(workdir, None).path
                pages = [folder / "report.html", *(folder / "data_quality").glob("*")]
                page = {f"/{path.relative_to(folder).as_posix()}": path for path in pages}.get(self.path)
                page = page or _farm_pages(workdir).get(self.path)
            except UptowerError:
                page = None
            # Another site's page must not reach these by pointing its own name at this machine.
            if page is None or self.headers["Host"] not in (f"{HOST}:{port}", f"localhost:{port}"):
                self.send_error(HTTPStatus.NOT_FOUND, "No published version has this page")
                return
            self.send_response(HTTPStatus.OK)
            self.send_header(
                "Content-Type", "text/html; charset=utf-8" if page.suffix == ".html" else "application/json"
            )
            self.end_headers()
            self.wfile.write(page.read_bytes())

        def log_message(self, *_: object) -> None:
            """Requests are not news."""

    with ThreadingHTTPServer((HOST, port), Pages) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield
        finally:
            server.shutdown()
