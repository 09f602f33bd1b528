"""Runs a table's checks as a Great Expectations suite."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from uptower.quality.check import Check
from uptower.support.sql import Connection

MAX_FINDINGS = 200


@dataclass(frozen=True)
class CheckResult:
    table: str
    name: str
    title: str
    is_blocking: bool
    passed: bool
    finding_count: int
    findings: list[str]
    cure: str

    def message(self, most: int = 5) -> str:
        more = [f"... and {self.finding_count - most} more."] if self.finding_count > most else []
        return "\n".join([*self.findings[:most], *more, self.cure])


def measure(connection: Connection, checks: Sequence[Check]) -> pd.DataFrame:
    """One row per finding, with its value in its check's column."""
    measured = [
        connection.sql(f"select value::double as {check.name}, finding from ({check.measure}) order by 1 desc, 2").df()
        for check in checks
    ]
    names = [check.name for check in checks]
    measurements = pd.DataFrame([row for frame in measured for row in frame.to_dict("records")])
    return measurements.reindex(columns=[*names, "finding"]).astype(dict.fromkeys(names, float))


def judge_plainly(table: str, checks: Sequence[Check], measurements: pd.DataFrame) -> list[CheckResult]:
    """The suite's verdicts without Great Expectations, which takes seconds to load."""
    found = [measurements["finding"][measurements[check.name] > check.most].tolist() for check in checks]
    return [
        CheckResult(
            table,
            check.name,
            check.title,
            check.is_blocking,
            not findings,
            len(findings),
            findings[:MAX_FINDINGS],
            check.cure,
        )
        for check, findings in zip(checks, found, strict=True)
    ]


def great_expectations() -> Any:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    import great_expectations as gx

    return gx


def run_suite(
    table: str, checks: Sequence[Check], measurements: pd.DataFrame
) -> tuple[list[CheckResult], dict[str, Any]]:
    """The results, and the suite with its validation in Great Expectations' own form."""
    gx = great_expectations()
    from great_expectations.data_context.types import base

    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        progress_bars=base.ProgressBarsConfig(globally=False),
        analytics_enabled=False,
    )
    context = gx.get_context(mode="ephemeral", project_config=config)
    asset = context.data_sources.add_pandas("measurements").add_dataframe_asset(table)
    batch = asset.add_batch_definition_whole_dataframe("all").get_batch({"dataframe": measurements})
    expectations = [
        gx.expectations.ExpectColumnValuesToBeBetween(
            column=check.name,
            max_value=check.most,
            description=check.title,
            severity="critical" if check.is_blocking else "warning",
        )
        for check in checks
    ]
    validation = batch.validate(
        gx.ExpectationSuite(table, expectations=expectations),
        result_format={"result_format": "SUMMARY", "partial_unexpected_count": MAX_FINDINGS},
    )

    by_name = {result.expectation_config.kwargs["column"]: result for result in validation.results}
    results = []
    for check in checks:
        outcome = by_name[check.name].result
        rows = outcome["partial_unexpected_index_list"]
        results.append(
            CheckResult(
                table=table,
                name=check.name,
                title=check.title,
                is_blocking=check.is_blocking,
                passed=bool(by_name[check.name].success),
                finding_count=outcome["unexpected_count"],
                findings=measurements["finding"][rows].tolist(),
                cure=check.cure,
            )
        )
    return results, validation.to_json_dict()
