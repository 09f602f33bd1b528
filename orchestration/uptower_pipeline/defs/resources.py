"""The farm as a resource. It holds paths and no state, so every step may run in a process of its own."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import dagster as dg
import duckdb

from uptower.errors import SettingsError, UptowerError
from uptower.farm.settings import Farm, load_farm
from uptower.runs.standing import farm_from_json, note_under_way, remember_settings, remembered_farm, settings_as_json
from uptower.runs.work import DAMAGE, NotBuilt, Work
from uptower.support.workdir import Progress, Workdir, find_farm_file, locked
from uptower_pipeline.defs.names import Names
from uptower_pipeline.process import PROGRESS, this_code

Context = dg.AssetExecutionContext | dg.AssetCheckExecutionContext
Done = TypeVar("Done")


class FarmResource(dg.ConfigurableResource[Any]):
    """A farm's `farm.yml` and work folder."""

    path: str
    workdir: str
    settings_json: str | None = None
    """Settings that stand in for the file's."""

    @classmethod
    def of(cls, farm: str | PathLike[str] | Farm, workdir: str | PathLike[str] | None) -> "FarmResource":
        path = farm.path if isinstance(farm, Farm) else find_farm_file(Path(farm)).absolute()
        settings = settings_as_json(farm) if isinstance(farm, Farm) else None
        return cls(path=str(path), workdir=str(Path(workdir or path.parent).absolute()), settings_json=settings)

    def work(self) -> Work:
        """With the settings as they are now."""
        path = Path(self.path)
        farm = load_farm(path) if self.settings_json is None else farm_from_json(path, self.settings_json)
        return Work(farm, Workdir(Path(self.workdir)), this_code())

    def work_as_last_known(self) -> Work:
        """With the last settings that could be read. A mistake in `farm.yml` then fails the next run and is told,
        and does not take the definitions, the sensors and the notices down with it."""
        workdir = Workdir(Path(self.workdir))
        try:
            work = self.work()
        except SettingsError:
            if farm := remembered_farm(Path(self.path), workdir):
                return Work(farm, workdir, this_code())
            raise
        remember_settings(work)
        return work


def resource_of(context: Context, names: Names) -> FarmResource:
    resource: FarmResource = getattr(context.resources, names.resource)
    return resource


def progress_of(context: Context) -> Progress:
    def say(message: str) -> None:
        context.log.info(message)
        PROGRESS.info(message)

    return say


def at_work(context: Context, names: Names, task: Callable[[Work], Done]) -> Done:
    """Does a step's task under the work folder's lock, and fails with the message that a user needs.

    Any asset may be asked for alone. If what it is made from has not been built, that is first given a run of its own.
    """
    with as_failure():
        try:
            return under_lock(context, names, task)
        except NotBuilt:
            from uptower_pipeline.launch import run_what_was_left_out  # which needs the definitions that use this

            if not run_what_was_left_out(context, resource_of(context, names), names):
                raise
        return under_lock(context, names, task)


def under_lock(context: Context, names: Names, task: Callable[[Work], Done]) -> Done:
    resource, progress = resource_of(context, names), progress_of(context)
    with locked(workdir := Workdir(Path(resource.workdir)), progress):
        note_under_way(workdir)
        work = replace(resource.work(), progress=progress, run=context.run.run_id)
        try:
            return task(work)
        except duckdb.Error as error:
            if DAMAGE.search(str(error)) and work.workdir.warehouse.name in str(error):
                work.discard_warehouse()
            raise


@contextmanager
def as_failure() -> Iterator[None]:
    try:
        yield
    except (OSError, duckdb.IOException, duckdb.OutOfMemoryException, duckdb.TransactionException) as error:
        cure = "Check the work folder's free space and permissions, and `memory_limit`; then run again."
        raise dg.Failure(f"{str(error).splitlines()[0]}\n{cure}", allow_retries=False) from error
    except UptowerError as error:
        raise dg.Failure(str(error), allow_retries=False) from None
