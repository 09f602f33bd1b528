"""Has Great Expectations judge rows where they are, in DuckDB."""

import logging
import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal, NamedTuple

from pydantic import Field

from uptower.support.sql import Connection
from uptower.support.yaml_models import Settings

MOST_SAMPLES = 5
_NOT_SAID = ("column", "column_A", "column_B", "column_list", "batch_id", "result_format", "catch_exceptions")


class Expectation(Settings):
    """As Great Expectations itself writes one. It makes no use of the last four."""

    type: str
    kwargs: dict[str, Any] = Field(default_factory=dict)
    severity: Literal["info", "warning", "critical"] = "warning"
    description: str | None = None
    id: str | None = None
    meta: dict[str, Any] | None = None
    notes: str | list[str] | None = None
    rendered_content: Any = None

    @property
    def columns(self) -> list[str]:
        named = [self.kwargs.get(key) for key in ("column", "column_A", "column_B")]
        listed = self.kwargs.get("column_list")
        return [str(name) for name in (*named, *(listed if isinstance(listed, list) else ())) if name]

    @property
    def title(self) -> str:
        arguments = [f"{key} {value}" for key, value in self.kwargs.items() if key not in _NOT_SAID]
        words = self.type.replace("_", " ").capitalize()
        return self.description or f"{words}: {', '.join([*self.columns, *arguments])}".removesuffix(": ")


class Rows(NamedTuple):
    """`query` gives them. `places` are the columns that say where a sample is."""

    query: str
    places: tuple[str, ...]


class Outcome(NamedTuple):
    """`raw` is in Great Expectations' own form. `error` says why it could not be judged."""

    expectation: Expectation
    raw: dict[str, Any]
    error: str | None = None

    @property
    def samples(self) -> list[dict[str, Any]]:
        found = self.raw.get("result", {})
        whole_rows = found.get("unexpected_rows") or found.get("details", {}).get("unexpected_rows")
        return list(found.get("partial_unexpected_index_list") or whole_rows or ())[:MOST_SAMPLES]

    @property
    def passed(self) -> bool:
        return bool(self.raw.get("success"))


def great_expectations() -> Any:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    logging.getLogger("great_expectations").setLevel(logging.CRITICAL)  # what goes wrong is in its results too
    import great_expectations as gx

    return gx


def judge_in_duckdb(connection: Connection, rows: Rows, expectations: Sequence[Expectation]) -> list[Outcome]:
    with _data_source(connection, rows) as source:
        batch = source.add_query_asset("rows", query=rows.query).add_batch_definition_whole_table("all").get_batch()
        return _judge(batch, rows, expectations)


def judge_in_pandas(connection: Connection, rows: Rows, expectations: Sequence[Expectation]) -> list[Outcome]:
    """For the few kinds, such as patterns, that Great Expectations cannot say in DuckDB's SQL."""
    asset = _context().data_sources.add_pandas("frames").add_dataframe_asset("rows")
    batch = asset.add_batch_definition_whole_dataframe("all").get_batch({"dataframe": connection.sql(rows.query).df()})
    return _judge(batch, rows, expectations)


def _context() -> Any:
    gx = great_expectations()
    from great_expectations.data_context.types import base

    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        progress_bars=base.ProgressBarsConfig(globally=False),
        analytics_enabled=False,
    )
    return gx.get_context(mode="ephemeral", project_config=config)


@contextmanager
def _data_source(connection: Connection, rows: Rows) -> Iterator[Any]:
    """On the database that is already open. No pool keeps a connection, which would keep the file locked."""
    import sqlalchemy as sa
    from duckdb_engine import ConnectionWrapper
    from sqlalchemy.engine.cursor import FullyBufferedCursorFetchStrategy

    def buffer_rows(_: object, cursor: Any, statement: str, __: object, context: Any, ___: bool) -> None:
        """Great Expectations reads a result after it has closed the connection, and DuckDB's is gone by then. It also runs
        the query for all the rows, but only to learn their columns."""
        if context.dialect.name == "duckdb" and statement.split() != rows.query.split():
            context.cursor_fetch_strategy = FullyBufferedCursorFetchStrategy(cursor, cursor.description)

    options = {"poolclass": sa.NullPool, "creator": lambda: ConnectionWrapper(connection.cursor())}
    sa.event.listen(sa.Engine, "after_cursor_execute", buffer_rows)
    try:
        yield _context().data_sources.add_sql("warehouse", connection_string="duckdb://", kwargs=options)
    finally:
        sa.event.remove(sa.Engine, "after_cursor_execute", buffer_rows)


def _judge(batch: Any, rows: Rows, expectations: Sequence[Expectation]) -> list[Outcome]:
    """All are counted in one pass. Only one that fails is asked for its samples, which takes a pass of its own."""
    outcomes = _validate(batch, dict(enumerate(expectations)), "BOOLEAN_ONLY")
    failed = {number: outcome.expectation for number, outcome in outcomes.items() if not outcome.passed}
    for number, expectation in failed.items():  # alone, since one that breaks takes those beside it along
        outcomes |= _validate(batch, {number: expectation}, _with_samples(expectation, rows))
    return [outcomes[number] for number in range(len(expectations))]


def _with_samples(expectation: Expectation, rows: Rows) -> dict[str, Any]:
    """Two kinds can give only whole rows, and then at most 200."""
    return {
        "result_format": "COMPLETE" if expectation.type == "unexpected_rows_expectation" else "SUMMARY",
        "include_unexpected_rows": expectation.type == "expect_compound_columns_to_be_unique",
        "partial_unexpected_count": MOST_SAMPLES,
        "unexpected_index_column_names": list(rows.places),
    }


def _validate(batch: Any, expectations: dict[int, Expectation], result_format: object) -> dict[int, Outcome]:
    gx = great_expectations()
    from great_expectations.expectations.expectation_configuration import ExpectationConfiguration

    outcomes, sound = {}, []
    for number, given in expectations.items():
        try:
            configuration = ExpectationConfiguration(
                given.type, given.kwargs, meta={"number": number}, description=given.title, severity=given.severity
            )
            sound.append(configuration.to_domain_obj())
        except (ValueError, TypeError, gx.exceptions.GreatExpectationsError) as error:
            outcomes[number] = Outcome(given, {}, _in_few_words(error))
    with warnings.catch_warnings(action="ignore"):
        results = (
            batch.validate(gx.ExpectationSuite("rows", sound), result_format=result_format).results if sound else []
        )
    for result in results:
        number = result.expectation_config.meta["number"]
        outcomes[number] = Outcome(expectations[number], result.to_json_dict(), _error_in(result.exception_info))
    return outcomes


def _in_few_words(error: Exception) -> str:
    """A wrong argument is refused once for each type that it could have had."""
    refusals = error.errors() if hasattr(error, "errors") else []
    return f"`{refusals[0]['loc'][0]}`: {refusals[0]['msg']}" if refusals else " ".join(str(error).split())


def _error_in(info: dict[str, Any]) -> str | None:
    """It is one account, or one for each measure that failed."""
    accounts = [info] if "raised_exception" in info else [dict(account) for account in info.values()]
    messages = [str(account["exception_message"]) for account in accounts if account["raised_exception"]]
    return (messages[0].strip().splitlines() or ["it cannot be worked out"])[0] if messages else None
