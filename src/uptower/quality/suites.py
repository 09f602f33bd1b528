"""Judges a table. A check passes if its own measure finds nothing, and all its expectations hold."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from uptower.errors import SettingsError, suggest
from uptower.farm.settings import FarmSettings
from uptower.quality.check import Check
from uptower.quality.checks import checks_for
from uptower.quality.contract_suite import Expected, contract_suite, rows_kept
from uptower.quality.expectations import Outcome, Rows, judge_in_duckdb, judge_in_pandas
from uptower.quality.written_suites import CONTRACT, OWN_BLOCKING, TITLES, Written
from uptower.support.sql import Connection, identifier

MAX_FINDINGS = 200
_CELL_LENGTH, _MOST_CELLS, _PLACES_IN_A_MART = 80, 6, 2
_OWN_CURE = "Correct the data, or the expectation in the farm's `expectations` folder."
_MART_CURE = "Look at the inputs of these rows. Do not act on their figures until the cause is known."


@dataclass(frozen=True)
class CheckResult:
    """Each of `expectations` has its `title`, `type`, whether it `passed`, how many `failed` in words, and `samples`."""

    table: str
    name: str
    title: str
    is_blocking: bool
    passed: bool
    finding_count: int
    findings: list[str]
    cure: str
    expectations: list[dict[str, Any]] = field(default_factory=list)

    @property
    def blocks(self) -> bool:
        return self.is_blocking and not self.passed

    @property
    def description(self) -> str:
        """Its message, and for a block the check's name too."""
        return (
            self.message()
            + f"\nThe check `{self.name}` of `{self.table}` blocks all that is made from it." * self.blocks
        )

    def message(self, most: int = 5) -> str:
        more = [f"... and {self.finding_count - most} more."] if self.finding_count > most else []
        return "\n".join([*self.findings[:most], *more, self.cure])


class Judged(NamedTuple):
    """`raw` is the validation in Great Expectations' own form."""

    results: list[CheckResult]
    raw: dict[str, Any]


def measured(connection: Connection, table: str, check: Check) -> CheckResult:
    query = f"select finding from ({check.measure}) where value > {check.most} order by value::double desc, finding"
    findings = [finding for (finding,) in connection.execute(query).fetchall()]
    return CheckResult(
        table,
        check.name,
        check.title,
        check.is_blocking,
        not findings,
        len(findings),
        findings[:MAX_FINDINGS],
        check.cure,
    )


def judge_input(
    connection: Connection, settings: FarmSettings, table: str, own: Sequence[Written], *, is_quick: bool = False
) -> Judged:
    """If it `is_quick`, the contract's suite is left out. That blocks nothing that the measures do not, and Great
    Expectations takes seconds to load."""
    contract = settings.contract(table)
    results = [measured(connection, table, check) for check in checks_for(table, settings)]
    outcomes = [] if is_quick else _of_contract(connection, list(contract_suite(connection, contract)))
    if own:
        outcomes += _of_written(connection, rows_kept(connection, contract), own, is_large=table == "scada")
    files = dict(connection.execute(f"select file_no, file from raw.{table}_files").fetchall())
    return _together(table, [*results, *written_checks(table, own)], outcomes, files)


def judge_mart(connection: Connection, mart: str, suite: Sequence[Written]) -> Judged:
    query = f"select * from main.{identifier(mart)}"
    columns = connection.sql(query).columns
    places = sorted(columns, key=lambda column: column not in ("turbine", "started_at", "month"))[:_PLACES_IN_A_MART]
    outcomes = _of_written(connection, Rows(query, tuple(places)), suite, is_large=False)
    return _together(mart, written_checks(mart, suite), outcomes, {})


def written_checks(table: str, suite: Sequence[Written]) -> list[CheckResult]:
    """Before any is judged."""
    return [
        CheckResult(
            table, name, title, name == OWN_BLOCKING, True, 0, [], _MART_CURE if name == CONTRACT else _OWN_CURE
        )
        for name, title in TITLES.items()
        if any(written.check == name for written in suite)
    ]


def _of_contract(connection: Connection, suite: Sequence[Expected]) -> list[tuple[str, Outcome]]:
    by_rows: dict[Rows, list[Expected]] = defaultdict(list)
    for expected in suite:
        by_rows[expected.rows].append(expected)
    found = []
    for rows, group in by_rows.items():
        outcomes = judge_in_duckdb(connection, rows, [expected.expectation for expected in group])
        found += [(expected.check, outcome) for expected, outcome in zip(group, outcomes, strict=True)]
    return found


def _of_written(
    connection: Connection, rows: Rows, suite: Sequence[Written], *, is_large: bool
) -> list[tuple[str, Outcome]]:
    _require_columns(suite, connection.sql(rows.query).columns)
    found = []
    for written, outcome in zip(
        suite, judge_in_duckdb(connection, rows, [one.expectation for one in suite]), strict=True
    ):
        (last,) = (
            judge_in_pandas(connection, rows, [written.expectation]) if outcome.error and not is_large else [outcome]
        )
        if last.error and written.check != CONTRACT:
            raise SettingsError(
                f"{written.place}: `{written.expectation.type}` cannot be judged: {outcome.error}\n"
                "Correct its `type` or `kwargs`; docs/inputs.md has examples."
            )
        found.append((written.check, last))
    return found


def _require_columns(suite: Sequence[Written], columns: list[str]) -> None:
    for written in suite:
        for column in written.expectation.columns:
            if column not in columns and written.expectation.type != "expect_column_to_exist":
                raise SettingsError(f"{written.place}: the table has no column `{column}`. {suggest(column, columns)}")


def _together(
    table: str, results: list[CheckResult], outcomes: list[tuple[str, Outcome]], files: dict[int, str]
) -> Judged:
    judged = [
        _with_expectations(result, [_shown(outcome, files) for check, outcome in outcomes if check == result.name])
        for result in results
    ]
    raw = [outcome.raw for _, outcome in outcomes]
    passed = sum(outcome.passed for _, outcome in outcomes)
    statistics = {"evaluated_expectations": len(raw), "successful_expectations": passed}
    return Judged(
        judged, {"suite_name": table, "success": passed == len(raw), "statistics": statistics, "results": raw}
    )


def _with_expectations(result: CheckResult, expectations: list[dict[str, Any]]) -> CheckResult:
    """The measure's findings name files and causes, so an expectation speaks only where there are none."""
    failed = [
        f"Not so: {one['title']}. {one['failed']}" + "".join(f", such as {sample}" for sample in one["samples"][:1])
        for one in expectations
        if not one["passed"]
    ]
    if failed and result.passed:
        result = replace(result, passed=False, finding_count=len(failed), findings=failed)
    return replace(result, expectations=expectations)


def _shown(outcome: Outcome, files: dict[int, str]) -> dict[str, Any]:
    found = outcome.raw.get("result", {})
    total = found.get("element_count", 0)
    if outcome.error:
        failed = f"It could not be judged: {outcome.error}"
    elif found.get("unexpected_count") is not None:
        is_of_a_part = outcome.expectation.type.endswith("_be_unique")  # only rows that could repeat a key are judged
        failed = f"{found['unexpected_count']:,}{f' of {total:,}' * (not is_of_a_part)} rows fail"
    else:
        failed = f"Found: {str(found.get('observed_value'))[:_CELL_LENGTH]}"
    return {
        "title": outcome.expectation.title,
        "type": outcome.expectation.type,
        "passed": outcome.passed,
        "failed": None if outcome.passed else failed,
        "samples": [_sample(row, files) for row in outcome.samples],
    }


def _sample(row: dict[str, Any], files: dict[int, str]) -> str:
    """Its cells, and its file and line if it has them."""
    is_placed = row.get("file_no") in files and "line" in row
    hidden = ("file_no", "line", "source_no", "fault") if is_placed else ()
    cells = {name: value for name, value in row.items() if name not in hidden}
    filled = [f"{name} {_cell(value)}" for name, value in cells.items() if value is not None][:_MOST_CELLS]
    said = ", ".join(filled) or f"no {' or '.join(cells)}"
    return f"{said} in {files[row['file_no']]}, line {row['line']}" if is_placed else said


def _cell(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, float) else f'"{str(value)[:_CELL_LENGTH]}"'
