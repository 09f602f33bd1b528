"""How each farm's last run for the fleet ended, kept in the fleet's work folder."""

from uptower.errors import UptowerError
from uptower.fleet.settings import FarmJob, LoadedFleet
from uptower.support.results import Results, key_of
from uptower.support.workdir import Workdir
from uptower.versions.store import Version, find_version


def record_outcome(workdir: Workdir, job: FarmJob, version: str | None, error: str | None) -> None:
    """A farm with a failed analysis has both."""
    Results(workdir.results).store(f"farm_{job.key}", key_of(job.key), lambda _: {"version": version, "error": error})


def _outcome(workdir: Workdir, job: FarmJob) -> tuple[Version | None, str | None]:
    """With no record, the farm's newest version serves."""
    result = Results(workdir.results).find(f"farm_{job.key}", key_of(job.key))
    name, error = (result.record["version"], result.record["error"]) if result else (None, None)
    if error and not name:
        return None, error
    try:
        return find_version(Workdir(job.workdir), name), error
    except UptowerError as missing:
        return None, error or str(missing)


def farm_versions(fleet: LoadedFleet, workdir: Workdir) -> dict[str, Version]:
    return {job.name: version for job in fleet.jobs(workdir.root) if (version := _outcome(workdir, job)[0])}


def farm_errors(fleet: LoadedFleet, workdir: Workdir) -> dict[str, str]:
    return {job.name: error for job in fleet.jobs(workdir.root) if (error := _outcome(workdir, job)[1])}
