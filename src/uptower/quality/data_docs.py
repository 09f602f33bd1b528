"""Data Docs: the validation results as pages that work offline.

Great Expectations' own pages load scripts and styles from other hosts, and print cell values unescaped. So its results
go through our template, and are kept beside the pages as JSON.
"""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from uptower.farm.settings import FarmSettings
from uptower.quality.suites import CheckResult
from uptower.report.html import render


def write_data_docs(
    folder: Path,
    settings: FarmSettings,
    results: Sequence[CheckResult],
    validations: Mapping[str, Any],
    files: Sequence[Mapping[str, Any]],
) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    tables = [
        {
            "contract": settings.contract(table),
            "results": sorted((result for result in results if result.table == table), key=lambda r: r.passed),
            "files": [{**file, "columns": json.loads(file["column_map"])} for file in files if file["source"] == table],
        }
        for table in validations
    ]
    page = render("data_docs.html", farm=settings, tables=tables, results=results)
    (folder / "index.html").write_text(page, encoding="utf-8")
    for table, validation in validations.items():
        (folder / f"{table}.json").write_text(json.dumps(validation, indent=1), encoding="utf-8")
