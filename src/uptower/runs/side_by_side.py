"""Fits the slow steps in two processes."""

from collections.abc import Sequence
from concurrent.futures import wait
from dataclasses import replace

from uptower.analyses.step import Step
from uptower.runs.second_process import has_two_cores, second_process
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
        with second_process() as pool:
            work.progress(", ".join(step.title for step in aside))
            fitting = [pool.submit(run_step, replace(work, progress=say_nothing), step) for step in aside]
            for step in here:
                run_step(work, step)
            wait(fitting)  # a step that is left without a result is run by its own asset
