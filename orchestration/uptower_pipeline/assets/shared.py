"""What every asset needs: the run, and a way to fail with a user's message."""

from collections.abc import Iterator
from contextlib import contextmanager

import dagster as dg
import duckdb

from uptower.errors import UptowerError
from uptower_pipeline.run import Run

RUN = "farm_run"
Context = dg.AssetExecutionContext | dg.AssetCheckExecutionContext


@contextmanager
def working(context: Context, doing: str | None) -> Iterator[Run]:
    run: Run = getattr(context.resources, RUN)
    if doing:
        run.progress(doing)
    with as_failure():
        yield run
    run.done.add(context.op_execution_context.op_def.name)


@contextmanager
def as_failure() -> Iterator[None]:
    try:
        yield
    except (OSError, duckdb.IOException, duckdb.OutOfMemoryException, duckdb.TransactionException) as error:
        cure = "Check the work folder's free space and permissions, and `memory_limit`; then run again."
        raise dg.Failure(f"{str(error).splitlines()[0]}\n{cure}", allow_retries=False) from error
    except UptowerError as error:
        raise dg.Failure(str(error), allow_retries=False) from None
