"""Serves reports and Data Docs beside the UI, because a browser will not follow a link from there to a file."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote

from uptower.errors import UptowerError
from uptower.support.workdir import Workdir
from uptower.versions.store import find_version

if TYPE_CHECKING:
    import dagster as dg

HOST = "127.0.0.1"
REPORT, DATA_DOCS = "report.html", "data_quality/index.html"
_PAGES = (REPORT, "data_quality/*.*", "data_quality/runs/*/*")
_VERSIONS = ("outputs/v*", "farms/*/outputs/v*")


def _port_file(workdir: Workdir) -> Path:
    return workdir.state / "pages.port"


def page_url(workdir: Workdir, page: str) -> str | None:
    """None unless `uptower ui` serves this work folder."""
    with suppress(OSError, ValueError):
        return f"http://{HOST}:{int(_port_file(workdir).read_text())}/{page}"
    return None


def page_metadata(workdir: Workdir, page: str, file: Path) -> "dg.MetadataValue[Any]":
    """A link where one would work, and else the file's path."""
    import dagster as dg

    url = page_url(workdir, page)
    return dg.MetadataValue.url(url) if url else dg.MetadataValue.path(file)


def _pages(workdir: Workdir) -> dict[str, Path]:
    """By address: each version's, the newest report, and the Data Docs of today and of the last runs."""

    def under(folder: Path, *patterns: str) -> dict[str, Path]:
        return {
            f"/{path.relative_to(folder).as_posix()}": path for pattern in patterns for path in folder.glob(pattern)
        }

    pages = under(workdir.root, *(f"{versions}/{page}" for versions in _VERSIONS for page in _PAGES))
    with suppress(UptowerError):
        pages |= under(find_version(workdir, None).path, *_PAGES)
    return pages | under(workdir.state, *_PAGES)


@contextmanager
def serving_pages(workdir: Workdir, port: int) -> Iterator[None]:
    class Pages(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            page = _pages(workdir).get(unquote(self.path))
            # Another site's page must not reach these by pointing its own name at this machine.
            if page is None or self.headers["Host"] not in (f"{HOST}:{port}", f"localhost:{port}"):
                self.send_error(HTTPStatus.NOT_FOUND, "No run has made this page")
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
        _port_file(workdir).write_text(str(port))
        try:
            yield
        finally:
            _port_file(workdir).unlink(missing_ok=True)
            server.shutdown()
