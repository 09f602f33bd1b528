"""What the pipeline sets for its whole process, and what it knows of its own code."""

import gc
import io
import logging
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from uptower.versions.provenance import Code

PROGRESS = logging.getLogger("uptower.progress")
"""The command line shows it."""
_OFFLINE = {
    "DAGSTER_DISABLE_TELEMETRY": "1",
    "DO_NOT_TRACK": "1",
    "DBT_SEND_ANONYMOUS_USAGE_STATS": "false",
    "GX_ANALYTICS_ENABLED": "false",
}


def stay_offline() -> None:
    os.environ.update(_OFFLINE)


def sweep_rarely() -> None:
    """The libraries make millions of lasting objects, which need no sweeping for garbage."""
    gc.set_threshold(1_000_000, 20, 50)


def speak_utf8() -> None:
    """Windows would write to a file or a pipe in the locale's encoding, and fail on any sign that this lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    os.environ["PYTHONUTF8"] = "1"  # for the processes that it starts


def keep_stdout_for_results() -> None:
    """What compiled libraries print, as the HiGHS solver does unasked, goes to standard error from here on."""
    stream = sys.stdout
    if stream is sys.__stdout__ and stream and sys.__stderr__:
        stream.flush()
        sys.stdout = os.fdopen(os.dup(stream.fileno()), "w", encoding=stream.encoding, errors=stream.errors)
        os.dup2(sys.__stderr__.fileno(), stream.fileno())


def this_code() -> "Code":
    from uptower.versions.provenance import installed_code

    return installed_code(Path(__file__).parent)
