"""Fits the slow steps in two processes, since Python's own code keeps only one core busy."""

import multiprocessing
import os
from collections.abc import Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import suppress
from dataclasses import replace
from threading import Thread

from uptower.analyses.step import Step
from uptower.runs.steps import kept_results, run_step
from uptower.runs.work import Work, say_nothing

ASIDE = ("diagnostics", "prognostics")
"""They take about as long as the other slow steps together."""


def run_side_by_side(work: Work, steps: Sequence[Step]) -> None:
    """Leaves their results for `run_step` to find. It does nothing where a second process would gain nothing."""
    if not (has_two_cores() and work.farm.settings.components):
        return
    due = [step for step, kept in kept_results(work, steps).items() if kept is None]
    aside, here = [step for step in due if step.name in ASIDE], [step for step in due if step.name not in ASIDE]
    if aside and here:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _end_with_parent) as pool:
            work.progress(", ".join(step.title for step in aside))
            fitting = pool.submit(run_step, replace(work, progress=say_nothing), aside[-1])
            for step in here:
                run_step(work, step)
            with suppress(BrokenExecutor):  # then its own asset runs it
                fitting.result()


def has_two_cores() -> bool:
    return ((len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()) or 1) > 1


def _end_with_parent() -> None:
    """So that it cannot hold the warehouse open after a run that was killed."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    Thread(target=watch, daemon=True).start()
