"""Data Docs: the validation results as pages that work offline.

Great Expectations' own pages load scripts and styles from other hosts, and print cell values unescaped. So its results
go through our template, and are kept beside the pages as JSON.
"""

import json
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from uptower.farm.contracts import TABLES
from uptower.farm.output_contracts import output_tables
from uptower.farm.settings import FarmSettings
from uptower.quality.suites import CheckResult
from uptower.support.html import render

PAGE = "index.html"


class RowCounts(NamedTuple):
    read: int
    bad: int

    @property
    def bad_share(self) -> float:
        return self.bad / max(self.read, 1)


History = Mapping[str, Mapping[str, RowCounts]]
"""By version, oldest first, and then by input."""


@dataclass(frozen=True)
class Validation:
    """One table's results, the file that has them in Great Expectations' own form, and how each of its files was read.

    A table with no results has a `problem` for which it could not be checked, or has not had its turn.
    """

    results: Sequence[CheckResult] = ()
    raw: Path | None = None
    files: Sequence[dict[str, Any]] = field(default_factory=list)
    problem: str | None = None

    @property
    def blocks(self) -> bool:
        return bool(self.problem) or any(result.blocks for result in self.results)

    @property
    def counts(self) -> RowCounts:
        return RowCounts(*(sum(file[name] for file in self.files) for name in ("rows_read", "rows_bad")))


def write_data_docs(
    folder: Path, settings: FarmSettings, validations: Mapping[str, Validation], history: History, report: str | None
) -> Path:
    """Gives the page. `report` is the address of the report that it links to."""
    folder.mkdir(parents=True, exist_ok=True)
    for table, validation in validations.items():
        if validation.raw:
            shutil.copyfile(validation.raw, folder / f"{table}.json")
    page = render(
        "uptower.quality",
        "data_docs.html",
        farm=settings,
        tables=[_section(settings, table, validation, history) for table, validation in validations.items()],
        results=[result for validation in validations.values() for result in validation.results],
        checked_at=f"{datetime.now(ZoneInfo(settings.timezone)):%Y-%m-%d %H:%M %Z}",
        report=report,
    )
    (folder / PAGE).write_text(page, encoding="utf-8")
    return folder / PAGE


def _section(settings: FarmSettings, table: str, validation: Validation, history: History) -> dict[str, Any]:
    described = settings.contract(table) if table in TABLES else output_tables().get(table)
    earlier = {version: counts[table] for version, counts in history.items() if table in counts}
    return {
        "name": table,
        "description": described.description if described else "One of the farm's own models.",
        "validation": validation,
        "results": sorted(validation.results, key=lambda result: (not result.blocks, result.passed)),
        "files": [{**file, "columns": json.loads(file["column_map"])} for file in validation.files],
        "shares": earlier | {"this run": validation.counts} if validation.files else {},
    }
