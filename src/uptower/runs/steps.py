"""Runs a step on the marts in the warehouse, or reuses its kept result."""

import shutil
import traceback
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from uptower.analyses.registry import STEPS, steps_before
from uptower.analyses.step import Inputs, Outcome, Step
from uptower.errors import NotEnoughData, UptowerError
from uptower.runs.ledger import MODELS, Ledger
from uptower.runs.work import NotBuilt, Work
from uptower.support.results import Record, Result, Results, key_of
from uptower.support.scores import Score
from uptower.support.sql import Connection
from uptower.versions import Version
from uptower.versions.tables import store_frame

if TYPE_CHECKING:
    import pandas as pd

DONE, SKIPPED, FAILED = "done", "skipped", "failed"


def marts_needed(step: Step) -> set[str]:
    """By it, and by the steps before it."""
    return set(step.reads).union(*map(marts_needed, steps_before(step)))


def run_step(work: Work, step: Step) -> Result:
    """A failure is recorded, and not raised."""
    with work.connect() as connection:
        keys, kept = _keys_and_results(work, connection)
        earlier = [require_result(kept, other) for other in steps_before(step)]
        if (result := kept[step]) and result.record["status"] != FAILED:
            work.progress(f"{step.title}: unchanged")
            return result
        work.progress(step.title)
        inputs = Inputs.declared_by(step, connection, work.farm.settings, partial(_table_among, earlier))
        return work.results.store(step.name, keys[step], partial(_compute, work, step, inputs))


def kept_results(work: Work) -> dict[Step, Result | None]:
    """Each step's for today's settings and the marts as they are, though it may be a failure."""
    with work.connect() as connection:
        return _keys_and_results(work, connection)[1]


def require_result(kept: Mapping[Step, Result | None], step: Step) -> Result:
    if result := kept[step]:
        return result
    raise NotBuilt(f"`models/{step.name}` has not been built from today's inputs")


def _keys_and_results(work: Work, connection: Connection) -> tuple[dict[Step, str], dict[Step, Result | None]]:
    """A key goes by what the marts hold, so a rebuild that changes none of their rows refits nothing."""
    digests = {name: entry.details for name, entry in Ledger(connection, MODELS).entries().items()}
    keys, kept = dict[Step, str](), dict[Step, Result | None]()
    for step in STEPS:
        marts = [digests.get(name) for name in step.reads]
        earlier = [(result.key, result.record["status"]) for other in steps_before(step) if (result := kept[other])]
        keys[step] = key_of(work.code, marts, step.declared_settings(work.farm.settings), earlier)
        kept[step] = work.results.find(step.name, keys[step])
    return keys, kept


def _table_among(results: list[Result], name: str) -> "pd.DataFrame | None":
    return next((Version(result.folder).table(name) for result in results if name in result.record["tables"]), None)


def _compute(work: Work, step: Step, inputs: Inputs, folder: Path) -> Record:
    from uptower.support.reuse import reusing

    try:
        with reusing(Results(work.workdir.fits / step.name), work.code):
            return {"status": DONE} | _store(inputs.connection, step.load()(inputs), folder)
    except NotEnoughData as reason:
        outcome, status = Outcome(skipped={step.title: str(reason)}), {"status": SKIPPED}
    except Exception as error:  # noqa: BLE001 - whatever a model raises, the other analyses must go on
        cause = str(error) if isinstance(error, UptowerError) else f"{type(error).__name__}: {error}"
        outcome, status = Outcome(), {"status": FAILED, "error": cause, "trace": traceback.format_exc()}
        for half_written in folder.iterdir():
            shutil.rmtree(half_written)
    return status | _store(inputs.connection, outcome, folder)


def _store(connection: Connection, outcome: Outcome, folder: Path) -> Record:
    for name, posterior in outcome.posteriors.items():
        (folder / "posteriors").mkdir(exist_ok=True)
        posterior.to_netcdf(str(folder / "posteriors" / f"{name}.nc"))
    diagnostics = {name: posterior.diagnostics for name, posterior in outcome.posteriors.items()}
    return {
        "figures": {name: float(value) for name, value in outcome.figures.items()},
        "samplers": {
            name: asdict(fit) | {"checks": fit.checks, "is_converged": fit.is_converged}
            for name, fit in diagnostics.items()
        },
        "skipped": outcome.skipped,
        "cautions": outcome.cautions,
        "scores": outcome.scores,
        "tables": {name: store_frame(connection, frame, name, folder) for name, frame in outcome.tables.items()},
    }


def scorecard_of(results: Iterable[Result]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame([row for result in results for row in result.record["scores"]], columns=Score._fields)
