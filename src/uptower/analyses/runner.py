"""Runs one step into the draft of a version, or reuses its kept results. Any process can do so."""

import traceback
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from uptower.analyses.cache import Record, inputs_key, kept_results, store_outcome
from uptower.analyses.step import Inputs, Outcome, Step
from uptower.errors import NotEnoughData, UptowerError
from uptower.farm.settings import FarmSettings
from uptower.sql import connect
from uptower.versions import Version
from uptower.workdir import Workdir

if TYPE_CHECKING:
    import pandas as pd


class StepResult(NamedTuple):
    """`trace` is the traceback of a step that failed."""

    key: str
    record: Record
    is_reused: bool
    trace: str


@dataclass(frozen=True)
class StepRunner:
    """`code` stands for the source and the packages."""

    settings: FarmSettings
    workdir: Workdir
    code: object

    def run(self, step: Step, earlier: object = ()) -> StepResult:
        """`earlier` stands for the results of the steps that it comes after."""
        traces: list[str] = []

        def compute(folder: Path) -> Record:
            try:
                outcome, status = step.load()(Inputs(connection, self.settings, self._result)), {"status": "done"}
            except NotEnoughData as reason:
                outcome, status = Outcome(skipped={step.title: str(reason)}), {"status": "skipped"}
            except Exception as error:  # noqa: BLE001 - whatever a model raises, the other analyses must go on
                traces.append(traceback.format_exc())
                cause = str(error) if isinstance(error, UptowerError) else f"{type(error).__name__}: {error}"
                outcome, status = Outcome(), {"status": "failed", "error": cause}
            return status | store_outcome(connection, outcome, folder)

        with connect(self.workdir.warehouse, self.settings.database_memory, read_only=True) as connection:
            key = inputs_key(connection, step, self.settings, self.code, earlier)
            record, is_reused = kept_results(self.workdir.state / "steps" / step.name, key, compute, self.workdir.draft)
        return StepResult(key, record, is_reused, "".join(traces))

    def _result(self, name: str) -> "pd.DataFrame | None":
        draft = Version(self.workdir.draft)
        return draft.table(name) if name in draft.tables else None
