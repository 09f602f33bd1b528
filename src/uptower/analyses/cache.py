"""Keeps each step's results, so that a model whose inputs are unchanged is not fitted again."""

import hashlib
import json
import shutil
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from uptower.analyses.step import Outcome, Step
from uptower.farm.settings import FarmSettings
from uptower.sql import Connection, identifier
from uptower.versions.tables import digest_of, store_table
from uptower.workdir import stamp_of

Record = dict[str, Any]
"""What a step did: status, figures, samplers, skipped, cautions, and tables with their rows and columns."""


def inputs_key(connection: Connection, step: Step, settings: FarmSettings, code: object, earlier: object) -> str:
    """`earlier` stands for the results of the steps that it comes after."""
    tables = [digest_of(connection, identifier(name)) for name in step.reads]
    own = settings.model_dump(mode="json", include={"timezone", "seed", *step.settings})
    has_source = [bool(sources) for _, sources in settings.sources]
    return hashlib.sha256(repr([tables, own, has_source, code, earlier]).encode()).hexdigest()


def kept_results(folder: Path, key: str, compute: Callable[[Path], Record], draft: Path) -> tuple[Record, bool]:
    """Copies the step's files into the draft, and says whether they were reused. A failure is not kept."""
    record, is_reused = _read(folder, key), True
    if record is None:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        record, is_reused = compute(folder), False
        if record["status"] != "failed":
            stamps = {path.relative_to(folder).as_posix(): stamp_of(path) for path in folder.glob("*/*")}
            (folder / "record.json").write_text(json.dumps({"key": key, "record": record, "stamps": stamps}))
    shutil.copytree(folder, draft, dirs_exist_ok=True, ignore=shutil.ignore_patterns("record.json"))
    return record, is_reused


def _read(folder: Path, key: str) -> Record | None:
    with suppress(OSError, ValueError, KeyError, TypeError):
        kept = json.loads((folder / "record.json").read_bytes())
        if kept["key"] == key and all(stamp_of(folder / name) == stamp for name, stamp in kept["stamps"].items()):
            return dict(kept["record"])
    return None


def store_outcome(connection: Connection, outcome: Outcome, folder: Path) -> Record:
    for name, frame in outcome.tables.items():
        connection.register("result", frame.reset_index(drop=True))
        store_table(connection, "result", folder / "tables" / f"{name}.parquet", sort=False)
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
        "tables": {
            name: {"rows": len(frame), "columns": frame.dtypes.astype(str).to_dict()}
            for name, frame in outcome.tables.items()
        },
    }
