"""The farm as a resource. It holds paths and no state, so every step may run in a process of its own."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import dagster as dg
import duckdb

from uptower.errors import UptowerError
from uptower.farm.settings import Farm, FarmSettings, load_farm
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
        # A block that is written as null is on, with its defaults. So one that is off must not be written.
        settings = farm.settings.model_dump_json(exclude_unset=True) if isinstance(farm, Farm) else None
        return cls(path=str(path), workdir=str(Path(workdir or path.parent).absolute()), settings_json=settings)

    def work(self) -> Work:
        """With the settings as they are now."""
        path = Path(self.path)
        if self.settings_json is None:
            farm = load_farm(path)
        else:
            farm = Farm(
                path, FarmSettings.model_validate(json.loads(self.settings_json), context={"folder": path.parent})
            )
        return Work(farm, Workdir(Path(self.workdir)), this_code())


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
    work = replace(resource_of(context, names).work(), progress=progress_of(context))
    with locked(work.workdir, work.progress):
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
