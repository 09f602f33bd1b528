"""Progress on standard error: a line for each step, and in a terminal a last line that shows the step is alive."""

import logging
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from uptower.support.workdir import DETAIL

_STARTED = time.monotonic()


def _stamped(message: str) -> str:
    return f"[{time.monotonic() - _STARTED:4.0f} s] {message}"


def progress(message: str) -> None:
    DETAIL.debug("")
    print(_stamped(message), file=sys.stderr, flush=True)


class _LastLine(logging.Handler):
    detail = ""

    def emit(self, record: logging.LogRecord) -> None:
        self.detail = record.getMessage()


@contextmanager
def last_line() -> Iterator[None]:
    """Where standard error is a file or a pipe, there is none."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    line, console = _LastLine(), Console(stderr=True, soft_wrap=True, markup=False, highlight=False)
    DETAIL.setLevel(logging.DEBUG)
    DETAIL.addHandler(line)
    try:
        with Live(
            console=console,
            get_renderable=lambda: Text(_stamped(f"... {line.detail}"), "dim", no_wrap=True),
            transient=True,
            refresh_per_second=2,
            redirect_stdout=False,
        ):
            yield
    finally:
        DETAIL.removeHandler(line)
