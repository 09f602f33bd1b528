"""Runs a fleet: each farm is one unit of work, in a process of its own, here or on a Dask cluster.

dagster-dask does not fit. It spreads a run's steps over workers, and a farm's steps must share one DuckDB file.
"""

import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from uptower.errors import SettingsError, UptowerError
from uptower.fleet.settings import FarmJob


class Finished(NamedTuple):
    """A farm with a failed analysis has both a version and an error."""

    job: FarmJob
    version: str | None
    error: str | None


@dataclass(frozen=True)
class FleetOptions:
    only: Sequence[str] = ()
    scheduler: str | None = None
    jobs: int = 1


def run_one(job: FarmJob, only: Sequence[str]) -> Finished:
    """Safe to repeat: a second try waits for the first one's lock, and then finds nothing new."""
    command = [sys.executable, "-P", "-m", "uptower_pipeline", "run", str(job.farm), f"--workdir={job.workdir}"]
    command += [f"--only={name}" for name in only]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", stdin=subprocess.DEVNULL, check=False)
    said = " ".join(line for line in done.stderr.splitlines() if line and not line.startswith("["))
    error = (said[-2000:] or f"Its process ended with status {done.returncode}.") if done.returncode else None
    return Finished(job, Path(done.stdout.strip()).parent.name or None, error)


def run_all(jobs: Sequence[FarmJob], options: FleetOptions) -> Iterator[Finished]:
    """As they finish."""
    if options.scheduler:
        yield from _on_dask(jobs, options.scheduler, options.only)
        return
    with ThreadPoolExecutor(options.jobs) as pool:
        yield from (
            future.result() for future in as_completed([pool.submit(run_one, job, options.only) for job in jobs])
        )


def _on_dask(jobs: Sequence[FarmJob], address: str, only: Sequence[str]) -> Iterator[Finished]:
    """The scheduler gives a dead worker's farm to another."""
    try:
        import distributed
    except ImportError:
        raise SettingsError(
            "--scheduler needs Dask. Install uptower with its `dask` extra: pip install '.[dask]'."
        ) from None
    try:
        client = distributed.Client(address, timeout=20, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UptowerError(
            f"{address}: no Dask scheduler answers ({error}). Check the address, and that it runs."
        ) from None
    with client:
        futures = {client.submit(run_one, job, only, pure=False): job for job in jobs}
        for future in distributed.as_completed(futures, loop=client.loop):
            if future.status == "finished":
                yield future.result()
            else:
                cause = future.exception() if future.status == "error" else future.status
                yield Finished(futures[future], None, f"The cluster could not run it: {cause!r}")
