"""Data Docs: the validation results as pages that work offline.

Great Expectations' own pages load scripts and styles from other hosts, and print cell values unescaped. So its results
go through our template, and are kept beside the pages as JSON.
"""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from uptower.farm.settings import FarmSettings
from uptower.quality.suites import CheckResult
from uptower.support.html import render


class Validation(NamedTuple):
    """One table's results, the same in Great Expectations' own form, and how each of its files was read."""

    results: list[CheckResult]
    raw: dict[str, Any]
    files: list[dict[str, Any]]


def write_data_docs(folder: Path, settings: FarmSettings, validations: Mapping[str, Validation]) -> Path:
    """Gives the page."""
    folder.mkdir(parents=True, exist_ok=True)
    tables = [
        {
            "contract": settings.contract(table),
            "results": sorted(validation.results, key=lambda result: result.passed),
            "files": [{**file, "columns": json.loads(file["column_map"])} for file in validation.files],
        }
        for table, validation in validations.items()
    ]
    results = [result for validation in validations.values() for result in validation.results]
    for table, validation in validations.items():
        (folder / f"{table}.json").write_text(json.dumps(validation.raw, indent=1), encoding="utf-8")
    page = folder / "index.html"
    page.write_text(
        render("uptower.quality", "data_docs.html", farm=settings, tables=tables, results=results), encoding="utf-8"
    )
    return page
