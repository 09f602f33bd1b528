"""The quality of the inputs, and what they did not allow."""

import pandas as pd

from uptower.report.blocks import Fold, Link, Section, Table, Text, counted, whole
from uptower.versions import Version

_COUNTS = {
    "rows_read": whole,
    "rows_kept": whole,
    "rows_duplicate": whole,
    "rows_set_aside": whole,
    "cells_emptied": whole,
}


def quality_section(version: Version) -> Section:
    files, checks = version.table("input_files"), version.manifest["checks"]
    totals = files.assign(files=1).groupby("source", as_index=False)[["files", *_COUNTS]].sum()
    warnings = pd.DataFrame([check | {"first": check["findings"][0]} for check in checks if not check["passed"]])
    rejected = version.table("rejected_rows")
    return Section(
        "quality",
        "Data quality",
        f"Of {counted(files['rows_read'].sum(), 'row')} read, {whole(files['rows_set_aside'].sum())} were set aside; "
        f"{len(checks) - len(warnings)} of {len(checks)} checks pass.",
        [
            Table(
                "Warnings",
                warnings,
                {
                    "table": ("Table", str),
                    "title": ("Check that failed", str),
                    "finding_count": ("Findings", whole),
                    "first": ("The largest", str),
                },
            )
            if len(warnings)
            else None,
            Table("Rows by table", totals, {"source": ("Table", str), "files": ("Files", whole), **_COUNTS}),
            Fold(
                "Rows set aside",
                [
                    Table(
                        "The rows",
                        rejected,
                        {"file": str, "line": whole, "reason": ("Reason", str)},
                        most=50,
                    )
                ],
            )
            if len(rejected)
            else None,
            Link("Data Docs: every check and finding, and how each file was read", "data_quality/index.html"),
        ],
    )


def skipped_section(version: Version) -> Section:
    skipped = pd.DataFrame(version.manifest["skipped"], columns=["what", "reason"])
    if skipped.empty:
        return Section("skipped", "What was skipped", "Nothing was skipped.")
    return Section(
        "skipped",
        "What was skipped",
        f"{counted(len(skipped), 'result')} could not be given from this data.",
        [Text(f"{row.what}. {row.reason}") for row in skipped.itertuples()],
    )
