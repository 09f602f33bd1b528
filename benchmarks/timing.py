"""Times a command."""

import resource
import subprocess
import sys
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import NamedTuple

import psutil

UPTOWER = Path(sys.executable).with_name("uptower")


class Timing(NamedTuple):
    """CPU time and peak memory are those of the command's processes together."""

    seconds: float
    cpu_s: float
    peak_gb: float
    printed: str


def _children_cpu_s() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def timed(*command: object, env: Mapping[str, str] | None = None) -> Timing:
    started, peak, arguments = time.perf_counter(), 0, [str(part) for part in command]
    cpu_before_s = _children_cpu_s()
    with TemporaryFile("w+") as printed, subprocess.Popen(arguments, stdout=printed, env=env) as running:
        process = psutil.Process(running.pid)
        while running.poll() is None:
            with suppress(psutil.Error, subprocess.TimeoutExpired):
                peak = max(
                    peak, sum(member.memory_info().rss for member in (process, *process.children(recursive=True)))
                )
                running.wait(0.2)
        if running.returncode:
            sys.exit(f"{command} failed")
        printed.seek(0)
        return Timing(time.perf_counter() - started, _children_cpu_s() - cpu_before_s, peak / 1e9, printed.read())
