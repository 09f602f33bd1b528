"""The expectations that an input's contract gives, and the rows that they judge.

Those are the rows as they were typed, before any is set aside, and with the values that were refused put back.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from uptower.farm.contracts import ALL_TURBINES, Column, InputContract
from uptower.ingest.rows.picking import NOT_PICKED
from uptower.ingest.rows.row_query import LARGEST_RATING_KW
from uptower.ingest.rows.typed_rows import REFUSABLE_TYPES
from uptower.ingest.scada_blocks import BLOCK
from uptower.quality.expectations import Expectation, Rows
from uptower.support.sql import Connection, identifier, scalar

PLACES = ("file_no", "line")
_NOT_TYPED = ("not_data", NOT_PICKED, "malformed", "clock", "repeated_hour")
"""Rows that are not of this table, or whose cells or time cannot be told. Other checks count them."""
_SCALES = {"rated_power_kw": "the rated power", "interval_s": "the interval"}


class Expected(NamedTuple):
    """`check` is the name of the check whose verdict it is part of."""

    check: str
    rows: Rows
    expectation: Expectation


def rows_kept(connection: Connection, contract: InputContract) -> Rows:
    """For a farm's own expectations, so that a reading which is left out anyway cannot block a run."""
    table = contract.name
    columns = ", ".join(f"{identifier(name)} as {identifier(contract.title_of(name))}" for name in contract.columns)
    connection.execute(
        f"create or replace view raw.{table}_as_kept as select {columns}, file_no, line from raw.{table}"
    )
    return Rows(f"select * from raw.{table}_as_kept", PLACES)


def _rows_as_typed(connection: Connection, contract: InputContract) -> Rows:
    """A signal goes by the site's own name for it. A column whose range is relative is there again as `<column>_share`."""
    table, columns = contract.name, []
    for name, column in contract.columns.items():
        value = identifier(name)
        if column.type in REFUSABLE_TYPES:
            value = f"coalesce(typed.{value}, {name}_refused)"
        columns.append(f"{value} as {identifier(contract.title_of(name))}")
        if column.range_relative_to:
            scale = "interval_s" if column.range_relative_to == "interval_s" else _RATING
            columns.append(f"{value} / {scale} as {name}_share")
    has_ratings = any(column.range_relative_to == "rated_power_kw" for column in contract.columns.values())
    connection.execute(f"""
        create or replace view raw.{table}_as_typed as
        select {", ".join(columns)}, source_no, file_no, line, fault from raw.{table}_typed as typed
        {"left join raw.turbine_ratings as ratings on typed.turbine = ratings.turbine" * has_ratings}
        where coalesce(fault, '') not in {_NOT_TYPED}""")
    return Rows(f"select * from raw.{table}_as_typed", PLACES)


_RATING = f"coalesce(ratings.rated_power_kw, {LARGEST_RATING_KW})"


def contract_suite(connection: Connection, contract: InputContract) -> Iterator[Expected]:
    rows = _rows_as_typed(connection, contract)

    def expect(check: str, kind: str, description: str, on: Rows = rows, **kwargs: Any) -> Expected:
        return Expected(check, on, Expectation(type=f"expect_{kind}", kwargs=kwargs, description=description))

    yield expect("has_rows", "table_row_count_to_be_between", "It has rows", _all_rows(contract), min_value=1)
    for name, column in _given_columns(connection, contract).items():
        title, check = contract.title_of(name), "whole_rows" if column.required else "values_in_range"
        if column.required:
            yield expect(check, "column_values_to_not_be_null", f"`{title}` is there and readable", column=title)
        if column.type == "turbine" and contract.name != "turbines":
            names = [*scalar(connection, _TURBINES), *[ALL_TURBINES] * column.may_be_all]
            words = f"`{title}` is in the list of turbines"
            yield expect("known_turbines", "column_values_to_be_in_set", words, column=title, value_set=names)
        if column.type == "category":
            words = f"`{title}` is one of {', '.join(column.values)}"
            yield expect(check, "column_values_to_be_in_set", words, column=title, value_set=list(column.values))
        if column.type == "number" and column.range:
            judged, (low, high) = f"{name}_share" if column.range_relative_to else title, column.range
            words = f"`{title}` is from {low:g} to {high:g} {_unit_of(column)}".strip()
            yield expect(check, "column_values_to_be_between", words, column=judged, min_value=low, max_value=high)
    if contract.ordered:
        first, last = contract.ordered
        pair = {"column_A": last, "column_B": first, "or_equal": True, "ignore_row_if": "either_value_is_missing"}
        words = f"`{last}` is not before `{first}`"
        yield expect("ends_after_start", "column_pair_values_a_to_be_greater_than_b", words, rows, **pair)
    words, unique = _unique_columns(contract)
    if len(unique) == 1:
        yield expect(
            "unique_keys", "column_values_to_be_unique", words, _readable(connection, contract), column=unique[0]
        )
    else:
        yield expect(
            "unique_keys", "compound_columns_to_be_unique", words, _readable(connection, contract), column_list=unique
        )


_TURBINES = "select coalesce(list(turbine order by turbine), []) from raw.turbine_ratings"


def _unit_of(column: Column) -> str:
    return f"times {_SCALES[column.range_relative_to]}" if column.range_relative_to else column.unit or ""


def _given_columns(connection: Connection, contract: InputContract) -> dict[str, Column]:
    """An expectation on a column that no file has could not fail."""
    query = f"select distinct unnest(json_keys(column_map)) from raw.{contract.name}_files"
    given = {name for (name,) in connection.execute(query).fetchall()}
    return {name: column for name, column in contract.columns.items() if column.required or name in given}


def _all_rows(contract: InputContract) -> Rows:
    return Rows(f"select file_no, line from raw.{contract.name}_typed", PLACES)


def _readable(connection: Connection, contract: InputContract) -> Rows:
    """Of SCADA, only the blocks of hours that two files, or one file twice, have rows for. No other can repeat a key."""
    if contract.name != "scada":
        return Rows(f"select * from raw.{contract.name}_as_typed where fault is null", PLACES)
    connection.execute(f"""
        create or replace table raw.scada_contested_keys as
        select a.turbine, time, file_no, line from raw.scada_typed as a
        semi join raw.scada_contested_blocks as b on a.turbine = b.turbine and {BLOCK} = b.block
        where fault is null order by file_no, line""")
    return Rows("select * from raw.scada_contested_keys", PLACES)


def _unique_columns(contract: InputContract) -> tuple[str, list[str]]:
    """In words, and as a list. Where rows may share their key, only a whole row may not be there twice."""
    if contract.on_conflict == "keep_all":
        return "No row is in one source twice", [*contract.columns, "source_no"]
    if contract.may_repeat_keys:
        return "No row is there twice", list(contract.columns)
    columns = [*contract.key, *contract.period]
    return f"No two rows share their {', '.join(f'`{name}`' for name in columns)}", columns
