"""A second process, since Python's own code keeps only one core busy. Only where the main module is safe to import again."""

import gc
import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from threading import Thread
from typing import Any, TypeVar

Given = TypeVar("Given")
_FOR_SUITES = ContextVar[ProcessPoolExecutor | None]("for_suites", default=None)


def has_two_cores() -> bool:
    return ((len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()) or 1) > 1


def second_process() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _begin)


@contextmanager
def suites_aside() -> Iterator[None]:
    """Great Expectations takes seconds to load. Inside this, another process loads it while the pipeline starts."""
    if not has_two_cores():
        yield
        return
    with second_process() as pool:
        pool.submit(_load_great_expectations)
        token = _FOR_SUITES.set(pool)
        try:
            yield
        finally:
            _FOR_SUITES.reset(token)


def where_suites_run(function: Callable[..., Given], *arguments: Any) -> Given:
    if pool := _FOR_SUITES.get():
        with suppress(BrokenExecutor):
            return pool.submit(function, *arguments).result()
    return function(*arguments)


def _load_great_expectations() -> None:
    from uptower.quality.suites import great_expectations

    great_expectations()
    gc.freeze()  # or the run would wait for a last sweep


def _begin() -> None:
    """It ends with its parent, so that it cannot hold the warehouse open after a run that was killed."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends it with no traceback
    Thread(target=watch, daemon=True).start()
