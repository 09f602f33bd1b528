"""Runs a farm from the command line, as a run of the work folder's Dagster instance."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from uptower.analyses.registry import STEPS, with_dependencies
from uptower.errors import UptowerError
from uptower.farm.settings import Farm
from uptower.versions.store import Version, find_equal
from uptower.workdir import Workdir
from uptower_pipeline.dbt_runner import DbtFailure
from uptower_pipeline.environment import QUIET, open_instance, stay_offline
from uptower_pipeline.run import Progress, Run, locked

if TYPE_CHECKING:
    import dagster as dg

_TAGS = {"uptower/started_by": "command line"}


def run_farm(farm: Farm, workdir: Workdir, only: Sequence[str], progress: Progress) -> Version:
    analyses = with_dependencies(only)
    with locked(workdir, progress):
        run = Run.of(farm, workdir, progress)
        if equal := find_equal(workdir, run.provenance.fingerprint(analyses)):
            progress(f"Nothing new: {equal.name} has the same inputs, settings and code")
            return equal
        progress("Starting the pipeline")
        stay_offline()
        run.helper.launch("great_expectations", "uptower.quality.suites")
        from sqlalchemy.exc import DatabaseError

        try:
            result = _execute(run, analyses)
        except (DatabaseError, DbtFailure) as error:  # Dagster's or dbt's own files could not be written
            cause = str(error).splitlines()[0]
            raise UptowerError(
                f"{workdir.state}: {cause}\nCheck the work folder's free space and permissions; then run again."
            ) from None
        finally:
            run.helper.stop()
    if run.version is None:
        raise UptowerError("\n\n".join([*_problems(run, result), "Nothing was published."]))
    for check in run.checks:
        if not check.passed:
            progress(
                f"Warning, {check.table}: {check.findings[0]}"
                + f" (and {check.finding_count - 1} more)" * (check.finding_count > 1)
            )
    progress(f"Published {run.version.name}")
    return run.version


def _execute(run: Run, analyses: Sequence[str]) -> "dg.ExecuteInProcessResult":
    import dagster as dg

    from uptower_pipeline.assets.steps import step_key
    from uptower_pipeline.dbt_project import load_project
    from uptower_pipeline.definitions import JOB, build_definitions

    job = build_definitions(run.farm, run.workdir, run).resolve_job_def(JOB)
    project = load_project(run.workdir, run.farm.settings.database_memory)
    steps = [step for step in STEPS if step.analysis in analyses]
    unwanted = {step_key(step) for step in STEPS if step not in steps}
    unwanted |= {dg.AssetKey(name) for name in project.tables.keys() - project.needed_for(steps)}
    with open_instance(run.workdir) as instance:
        # We hold the lock, so any other run of the command line that is still under way was killed.
        for killed in instance.get_runs(
            dg.RunsFilter(statuses=[dg.DagsterRunStatus.STARTED, dg.DagsterRunStatus.NOT_STARTED], tags=_TAGS)
        ):
            instance.report_run_failed(killed, "Its process was killed.")
        return job.execute_in_process(
            run_config=QUIET,
            instance=instance,
            raise_on_error=False,
            asset_selection=list(set(job.asset_layer.executable_asset_keys) - unwanted) if unwanted else None,
            tags=_TAGS,
        )


def _problems(run: Run, result: "dg.ExecuteInProcessResult") -> list[str]:
    problems = [check.message() for check in run.checks if check.is_blocking and not check.passed]
    for event in result.all_events:
        if event.is_step_failure:
            failure = event.step_failure_data
            if failure.user_failure_data and failure.user_failure_data.description:
                problems.append(failure.user_failure_data.description)
            elif failure.error and failure.error.cls_name != "DagsterAssetCheckFailedError":
                cause = (failure.error.cause or failure.error).message.strip()
                problems.append(f"The step {event.step_key} failed: {cause}\n`uptower ui` shows the run's full log.")
    return problems or ["The run ended early. `uptower ui` shows its log."]
