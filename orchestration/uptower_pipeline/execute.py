"""Runs a farm from the command line, as runs of the work folder's Dagster instance."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from uptower.analyses.registry import with_dependencies
from uptower.errors import DataError, SettingsError, UptowerError
from uptower.farm.settings import Farm, load_farm
from uptower.runs.docs import page_of, write_current_docs
from uptower.runs.fetching import fetch_from_databases
from uptower.runs.notices import notify
from uptower.runs.standing import note_ended, note_under_way, remember_settings, remembered_farm, settled_version
from uptower.runs.work import Work
from uptower.support.workdir import Progress, Workdir, find_farm_file, locked
from uptower.versions.provenance import Provenance
from uptower.versions.store import Version, find_version, list_versions
from uptower_pipeline.dbt.runner import DbtFailure
from uptower_pipeline.instance import dagster_home, open_instance
from uptower_pipeline.process import PROGRESS, stay_offline, this_code
from uptower_pipeline.sqlite_pace import sqlite_held_open

if TYPE_CHECKING:
    import dagster as dg


class RunFailed(UptowerError):
    """`problem` is its message without what differs from run to run."""

    def __init__(self, problem: str, data_docs: Path) -> None:
        findings = [f"Every check's findings: {data_docs}"] if data_docs.exists() else []
        super().__init__("\n\n".join([problem, *findings, "Nothing was published."]))
        self.problem = problem


def run_farm(farm: Farm, workdir: Workdir, only: Sequence[str], progress: Progress) -> Version:
    analyses, work = with_dependencies(only), Work(farm, workdir, this_code(), progress)
    remember_settings(work)
    try:
        version = _find_or_publish(work, analyses)
    except (UptowerError, OSError) as error:
        notify(work, error.problem if isinstance(error, RunFailed) else str(error))
        raise
    notify(work)
    return version


def load_or_tell(path: Path, workdir: Workdir, progress: Progress) -> Farm:
    """A mistake in `farm.yml` is a failed run to those whom its last sound settings named."""
    file = find_farm_file(path).absolute()
    try:
        return load_farm(path)
    except SettingsError as error:
        if before := remembered_farm(file, workdir):
            notify(Work(before, workdir, this_code(), progress), str(error))
        raise


def _find_or_publish(work: Work, analyses: Sequence[str]) -> Version:
    workdir, progress = work.workdir, work.progress
    with locked(workdir, progress):
        fetch_from_databases(work)
        provenance, earlier = _provenance(work), list_versions(workdir.root)
        if version := settled_version(workdir, provenance, analyses):
            note_ended(work, provenance, version)
        else:
            progress("Starting the pipeline")
            # While one connection is open, DuckDB need not read the warehouse's catalogue again for each step.
            with command_line_instance(workdir, progress) as instance, work.connect():
                version = _run(work, analyses, instance)
    if version in earlier:
        progress(f"Nothing new: {version.name} has the same inputs, settings and code")
        return version
    for check in version.manifest["checks"]:
        if not check["passed"]:
            more = f" (and {check['finding_count'] - 1} more)" * (check["finding_count"] > 1)
            progress(f"Warning, {check['table']}: {check['findings'][0]}{more}")
    progress(f"Published {version.name}")
    return version


def _provenance(work: Work) -> Provenance:
    """A missing file is told at once, without the seconds that the pipeline takes to start."""
    try:
        return work.provenance()
    except DataError:
        note_under_way(work.workdir)
        write_current_docs(work)
        raise


@contextmanager
def command_line_instance(workdir: Workdir, progress: Progress) -> Iterator["dg.DagsterInstance"]:
    """For whoever holds the work folder's lock. Any other run of the command line that is still under way was killed."""
    stay_offline()
    import dagster as dg
    from sqlalchemy.exc import DatabaseError

    from uptower_pipeline.defs.automation import STARTED_BY

    under_way = dg.RunsFilter(statuses=[dg.DagsterRunStatus.STARTED, dg.DagsterRunStatus.NOT_STARTED], tags=STARTED_BY)
    try:
        home = dagster_home(workdir, progress)
        with open_instance(home) as instance, sqlite_held_open(home), _showing(progress):
            for killed in instance.get_runs(under_way):
                instance.report_run_failed(killed, "Its process was killed.")
            yield instance
    except (DatabaseError, DbtFailure) as error:  # Dagster's or dbt's own files could not be written
        cure = "Check the work folder's free space and permissions; then run again."
        raise UptowerError(f"{workdir.state}: {str(error).splitlines()[0]}\n{cure}") from None


@contextmanager
def _showing(progress: Progress) -> Iterator[None]:
    class Shown(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            progress(record.getMessage())

    PROGRESS.setLevel(logging.INFO)
    PROGRESS.addHandler(handler := Shown())
    try:
        yield
    finally:
        PROGRESS.removeHandler(handler)


def _run(work: Work, analyses: Sequence[str], instance: "dg.DagsterInstance") -> Version:
    from uptower_pipeline.definitions import farm_pipeline, project_of
    from uptower_pipeline.defs.names import Names
    from uptower_pipeline.defs.publish import assets_not_needed
    from uptower_pipeline.defs.resources import FarmResource
    from uptower_pipeline.launch import problems, refresh_and_publish

    pipeline = farm_pipeline(FarmResource.of(work.farm, work.workdir.root), Names())
    ops = {op: {"config": {"only": list(analyses)}} for op in ("scorecard", "report", "version")}
    runs = refresh_and_publish(pipeline, instance, assets_not_needed(project_of(work), analyses), ops)
    if not runs[-1].success:
        raise RunFailed(problems(*runs), page_of(work.workdir, runs[0].run_id))
    (published,) = runs[-1].asset_materializations_for_node("version")
    return find_version(work.workdir, str(published.metadata["version"].value))
