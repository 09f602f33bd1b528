"""Runs a step on the marts in the warehouse, or reuses its kept result."""

import shutil
import traceback
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from uptower.analyses.registry import steps_before
from uptower.analyses.step import Inputs, Outcome, Step
from uptower.errors import NotEnoughData, UptowerError
from uptower.runs.work import Work
from uptower.support.results import Record, Result, key_of
from uptower.support.scores import Score
from uptower.support.sql import Connection, identifier
from uptower.versions import Version
from uptower.versions.tables import digest_of, store_frame

if TYPE_CHECKING:
    import pandas as pd

DONE, SKIPPED, FAILED = "done", "skipped", "failed"


def marts_needed(step: Step) -> set[str]:
    """By it, and by the steps before it."""
    return set(step.reads).union(*map(marts_needed, steps_before(step)))


def run_step(work: Work, step: Step) -> Result:
    """The steps before it run first, if they have no result for these marts. A failure is recorded, and not raised."""
    earlier = [kept or run_step(work, other) for other, kept in kept_results(work, steps_before(step)).items()]
    with work.connect(read_only=True) as connection:
        key = _key(work, connection, step, earlier)
        kept = work.results.find(step.name, key)
        if kept and kept.record["status"] != FAILED:
            work.progress(f"{step.title}: unchanged")
            return kept
        work.progress(step.title)
        inputs = Inputs(connection, work.farm.settings, partial(_table_among, earlier))
        return work.results.store(step.name, key, partial(_compute, work, step, inputs))


def kept_results(work: Work, steps: Sequence[Step]) -> dict[Step, Result | None]:
    """Each one's for today's settings and the marts as they are, though it may be a failure."""
    if not steps:
        return {}
    with work.connect(read_only=True) as connection:

        @cache
        def kept(step: Step) -> Result | None:
            return work.results.find(step.name, _key(work, connection, step, list(map(kept, steps_before(step)))))

        return {step: kept(step) for step in steps}


def _key(work: Work, connection: Connection, step: Step, earlier: Iterable[Result | None]) -> str:
    """It goes by what the marts hold, so a rebuild that changes none of their rows refits nothing."""
    settings = work.farm.settings
    marts = [digest_of(connection, identifier(name)) for name in step.reads]
    own = settings.model_dump(mode="json", include={"timezone", "seed", *step.settings})
    has_source = [bool(sources) for _, sources in settings.sources]
    return key_of(
        work.code, marts, own, has_source, [result and (result.key, result.record["status"]) for result in earlier]
    )


def _table_among(results: list[Result], name: str) -> "pd.DataFrame | None":
    return next((Version(own.folder).table(name) for own in results if name in own.record["tables"]), None)


def _compute(work: Work, step: Step, inputs: Inputs, folder: Path) -> Record:
    from uptower.support.kept_fits import keeping_fits

    try:
        with keeping_fits(work.workdir.fits / step.name, work.code):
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
            name: asdict(own) | {"checks": own.checks, "is_converged": own.is_converged}
            for name, own in diagnostics.items()
        },
        "skipped": outcome.skipped,
        "cautions": outcome.cautions,
        "scores": outcome.scores,
        "tables": {name: store_frame(connection, frame, name, folder) for name, frame in outcome.tables.items()},
    }


def scorecard_of(results: Iterable[Result | None]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame([row for own in results if own for row in own.record["scores"]], columns=Score._fields)
