"""Where everything that uptower writes goes."""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from uptower.errors import SettingsError

Progress = Callable[[str], None]
DETAIL = logging.getLogger("uptower.detail")
"""How far a long step has come. A terminal shows the latest message, and nothing keeps it."""


@dataclass(frozen=True)
class Workdir:
    """`outputs` holds the published versions, and `archive` the rows that databases have given.

    All of `state` can be deleted, and is rebuilt.
    """

    root: Path

    @property
    def outputs(self) -> Path:
        return self.root / "outputs"

    @property
    def closed(self) -> Path:
        return self.outputs / "closed"

    @property
    def archive(self) -> Path:
        return self.root / "archive"

    @property
    def state(self) -> Path:
        return self.root / ".uptower"

    @property
    def warehouse(self) -> Path:
        return self.state / "warehouse.duckdb"

    @property
    def parquet(self) -> Path:
        return self.state / "ingested"

    @property
    def results(self) -> Path:
        return self.state / "results"

    @property
    def fits(self) -> Path:
        return self.results / "fits"

    @property
    def data_docs(self) -> Path:
        """Those of the latest checks, whether or not a version followed."""
        return self.state / "data_quality"

    @property
    def draft(self) -> Path:
        """The version being built."""
        return self.state / "draft"


@contextmanager
def locked(workdir: Workdir, progress: Progress) -> Iterator[None]:
    """One writer at a time in a work folder. It may take the lock again, and the system frees it when the process dies."""
    from filelock import FileLock, Timeout

    workdir.state.mkdir(parents=True, exist_ok=True)
    lock = FileLock(workdir.state / "run.lock", is_singleton=True)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        progress("Waiting for another run in this work folder to end")
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def find_farm_file(path: Path) -> Path:
    """`path` is a `farm.yml` or its folder."""
    file = path / "farm.yml" if path.is_dir() else path
    if not file.is_file():
        raise SettingsError(f"{file}: no such file. Give the path of a farm.yml, or of the folder that holds it.")
    return file


def flush(path: Path) -> None:
    """To the disk, so that a rename that follows cannot outlive its content in a power cut."""
    if os.name == "posix" or path.is_file():
        descriptor = os.open(path, os.O_RDONLY if os.name == "posix" else os.O_RDWR)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def stamp_of(path: Path) -> str:
    """Differs once a file that we keep has been written to or cut off."""
    stat = path.stat()
    return f"{stat.st_size}:{stat.st_mtime_ns}"
