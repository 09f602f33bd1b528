"""The work folder's Data Docs: those of today's inputs, and a dated copy for each of the last runs."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path

from uptower.errors import DataError, UptowerError
from uptower.quality.data_docs import PAGE, History, RowCounts, write_data_docs
from uptower.runs.checks import current_validations, noting_problems
from uptower.runs.work import NotCurrent, Work
from uptower.support.workdir import Workdir, stamp_of
from uptower.versions.store import Version, list_versions

RUNS_KEPT, VERSIONS_SHOWN = 100, 30
RUNS = "runs"


def page_of(workdir: Workdir, run: str | None = None) -> Path:
    return (workdir.data_docs / RUNS / run if run else workdir.data_docs) / PAGE


def write_current_docs(work: Work) -> None:
    settings, validations, history = work.farm.settings, current_validations(work), history_of(work.workdir)
    write_data_docs(work.workdir.data_docs, settings, validations, history, None)
    if work.run:
        if not page_of(work.workdir, work.run).exists():
            _drop_old_runs(work.workdir)
        write_data_docs(page_of(work.workdir, work.run).parent, settings, validations, history, None)


def _drop_old_runs(workdir: Workdir) -> None:
    folders = sorted((workdir.data_docs / RUNS).glob("*"), key=lambda folder: folder.stat().st_mtime, reverse=True)
    for folder in folders[RUNS_KEPT - 1 :]:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def documenting(work: Work, table: str) -> Iterator[None]:
    """If the input cannot be fetched, read or checked, the Data Docs say why."""
    try:
        with noting_problems(work, table):
            yield
    except UptowerError as error:
        if not isinstance(error, NotCurrent):
            write_current_docs(work)
        raise


def history_of(workdir: Workdir) -> History:
    """A version that is damaged, or whose release did not count its bad rows, has no counts."""
    history = {}
    for version in list_versions(workdir.root)[-VERSIONS_SHOWN:]:
        with suppress(DataError, OSError):
            history[version.name] = _row_counts(version.path, stamp_of(version.path / "manifest.json"))
    return history


@lru_cache(VERSIONS_SHOWN)
def _row_counts(path: Path, _stamp: str) -> dict[str, RowCounts]:
    return {table: RowCounts(**counts) for table, counts in Version(path).manifest.get("row_counts", {}).items()}
