"""Runs a farm from the command line, as runs of the work folder's Dagster instance."""

import logging
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING, Any

from uptower.analyses.registry import STEPS, steps_of, with_dependencies
from uptower.errors import UptowerError
from uptower.farm.settings import Farm
from uptower.ingest.databases import refresh_queries
from uptower.runs.notices import notify
from uptower.runs.second_process import suites_aside
from uptower.runs.work import Work
from uptower.support.workdir import Progress, Workdir, locked
from uptower.versions.store import Version, find_equal, find_version, note_match
from uptower_pipeline.dbt.runner import DbtFailure
from uptower_pipeline.instance import dagster_home, open_instance
from uptower_pipeline.process import PROGRESS, stay_offline, this_code
from uptower_pipeline.sqlite_pace import sqlite_held_open

if TYPE_CHECKING:
    import dagster as dg


def run_farm(
    farm: Farm, workdir: Workdir, only: Sequence[str], progress: Progress, *, may_use_two_processes: bool = False
) -> Version:
    """A second process imports the main module again, which only the caller can know to be safe."""
    analyses, work = with_dependencies(only), Work(farm, workdir, this_code(), progress)
    try:
        version = _find_or_publish(work, analyses, may_use_two_processes)
    except (UptowerError, OSError) as error:
        notify(work, str(error))
        raise
    notify(work)
    return version


def _find_or_publish(work: Work, analyses: Sequence[str], may_use_two_processes: bool) -> Version:
    workdir, progress = work.workdir, work.progress
    with locked(workdir, progress):
        refresh_queries(work.farm, workdir.parquet, progress)
        if equal := find_equal(workdir, work.provenance().fingerprint(analyses)):
            note_match(workdir, equal)
            progress(f"Nothing new: {equal.name} has the same inputs, settings and code")
            return equal
        progress("Starting the pipeline")
        with (
            suites_aside() if may_use_two_processes else nullcontext(),
            command_line_instance(workdir, progress) as instance,
        ):
            version = _run(work, analyses, instance, may_use_two_processes)
    for check in version.manifest["checks"]:
        if not check["passed"]:
            more = f" (and {check['finding_count'] - 1} more)" * (check["finding_count"] > 1)
            progress(f"Warning, {check['table']}: {check['findings'][0]}{more}")
    progress(f"Published {version.name}")
    return version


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


def execute(
    job: "dg.JobDefinition", instance: "dg.DagsterInstance", without: Collection["dg.AssetKey"] = (), ops: Any = None
) -> "dg.ExecuteInProcessResult":
    from uptower_pipeline.definitions import QUIET
    from uptower_pipeline.defs.automation import STARTED_BY

    selection = list(set(job.asset_layer.executable_asset_keys).difference(without)) if without else None
    config = QUIET | {"ops": ops or {}}
    return job.execute_in_process(config, instance, raise_on_error=False, asset_selection=selection, tags=STARTED_BY)


def failed_ops(result: "dg.ExecuteInProcessResult") -> set[str | None]:
    return {event.step_key for event in result.get_step_failure_events()}


def _run(work: Work, analyses: Sequence[str], instance: "dg.DagsterInstance", may_use_two_processes: bool) -> Version:
    """`refresh`, and then `publish` if nothing but analyses failed in it."""
    from uptower_pipeline.definitions import PUBLISH, REFRESH, farm_definitions
    from uptower_pipeline.defs.analyses import step_op_name
    from uptower_pipeline.defs.names import Names
    from uptower_pipeline.defs.resources import FarmResource

    names = Names()
    resource = FarmResource.of(work.farm, work.workdir.root, may_use_two_processes=may_use_two_processes)
    definitions = farm_definitions(resource, names)
    without, ops = (
        _not_asked_for(work, analyses),
        {op: {"config": {"only": list(analyses)}} for op in ("scorecard", "report", "version")},
    )
    result = execute(definitions.resolve_job_def(REFRESH), instance, without, ops)
    earlier = []
    if not result.success and failed_ops(result) <= {step_op_name(step, names) for step in STEPS}:
        earlier, result = problems(result), execute(definitions.resolve_job_def(PUBLISH), instance, without, ops)
    if not result.success:
        causes = dict.fromkeys([*earlier, *problems(result), *_docs_of_a_block(work, result)])
        raise UptowerError("\n\n".join([*causes, "Nothing was published."]))
    (published,) = result.asset_materializations_for_node("version")
    return find_version(work.workdir, str(published.metadata["version"].value))


def _not_asked_for(work: Work, analyses: Sequence[str]) -> set["dg.AssetKey"]:
    from uptower_pipeline.definitions import project_of
    from uptower_pipeline.defs.analyses import step_keys
    from uptower_pipeline.defs.names import Names
    from uptower_pipeline.defs.publish import tables_needed

    project, names = project_of(work), Names()
    needed = project.with_needs(project.tables[name] for name in tables_needed(project, analyses))
    steps = {key for step in STEPS if step not in steps_of(analyses) for key in step_keys(step, names)}
    return steps | {names.key(name) for name, node in project.tables.items() if node not in needed}


def _blocks(result: "dg.ExecuteInProcessResult") -> list[str]:
    checks = result.get_asset_check_evaluations()
    return [str(own.description) for own in checks if own.blocking and not own.passed and own.description]


def _docs_of_a_block(work: Work, result: "dg.ExecuteInProcessResult") -> list[str]:
    return [f"Every check's findings: {work.workdir.data_docs / 'index.html'}"] if _blocks(result) else []


def problems(result: "dg.ExecuteInProcessResult") -> list[str]:
    found = _blocks(result)
    for event in result.get_step_failure_events():
        failure = event.step_failure_data
        if failure.error and failure.error.cls_name == "DagsterAssetCheckFailedError":
            continue
        if failure.user_failure_data and failure.user_failure_data.description:
            found.append(failure.user_failure_data.description)
        elif failure.error:
            cause = (failure.error.cause or failure.error).message.strip()
            found.append(f"The step {event.step_key} failed: {cause}\n`uptower ui` shows the run's full log.")
    return list(dict.fromkeys(found)) or ["The run ended early. `uptower ui` shows its log."]
