"""Builds the query that types the rows of the view `cells`. A column that the file cannot fill is left out."""

from dataclasses import dataclass, field

import pyarrow as pa

from uptower.farm.contracts import Column
from uptower.farm.units import CURRENCY, PRICE
from uptower.ingest.rows import log_rows, series
from uptower.ingest.rows.cells import Cells
from uptower.ingest.rows.meaning_views import register_meanings
from uptower.ingest.rows.number_columns import NumberColumn, read_cells, settle_currency, settle_time_units
from uptower.ingest.rows.typed_rows import REFUSABLE_TYPES, can_be_emptied, row_types
from uptower.ingest.values import meanings
from uptower.ingest.values.numbers import MISSING_NUMBERS, numbers_among
from uptower.support.sql import identifier, literal, scalar

LARGEST_RATING_KW = 50_000
"""It stands in for a rating that is not known."""


@dataclass
class RowQuery:
    cells: Cells
    has_units_row: bool
    units: dict[str, str] = field(default_factory=dict)
    """Once built: the unit in which each number column was read, where one was stated or found."""
    currencies: set[str] = field(default_factory=set)
    """Once built: that of its money, if one is stated."""
    _interval_s: int = 1
    _is_totals: str = "false"
    _joins: list[str] = field(default_factory=list)
    _values: dict[str, str] = field(default_factory=dict)
    _faults: list[tuple[str, str, str]] = field(default_factory=list)
    _is_unsure: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.connection, self.source, self.contract = self.cells.connection, self.cells.source, self.cells.contract

    def build(self) -> str:
        if self.has_units_row:
            first = scalar(self.connection, "select min(line) from cells")
            self._faults.append((f"cells.line = {first}", "'not_data'", "'a row of units'"))
        first_cells = [
            name for name in self.cells.types if name.startswith("c") and self.cells.types[name] == "VARCHAR"
        ][:1]
        if first_cells and self.contract.name != "turbines":
            self._is_totals = f"lower(trim({first_cells[0]}, ' :')) in {meanings.TOTALS}"
        self._faults.append(("cells.malformed is not null", "'malformed'", "cells.malformed"))
        if (needed := self.contract.unused_without) and needed in self.cells.present:
            is_blank = f"coalesce(trim({self.cells.as_text(needed)}), '') = ''"
            self._faults.append((is_blank, "'not_data'", literal(f"has no {needed}")))
        self.cells.share_offsets()
        self._join_meanings()
        self._resolve_repeated_hour()
        if self.contract.is_series:
            self._add_interval()
        self._add_numbers()
        self._add_readiness()
        for name, column in self.contract.columns.items():
            if column.type == "text" and name in self.cells.present:
                self._values[name] = self.cells.text(name)
            if column.if_absent is not None:
                self._values.setdefault(name, str(column.if_absent))
            if column.required:
                is_empty = f"{self._values.get(name, 'null')} is null"
                self._faults.append((is_empty, "'missing_value'", literal(f"{name} is empty")))
        if self.contract.name == "events":
            words = [self.cells.as_text(name) for name in log_rows.WORDED if name in self.cells.present]
            self._values |= log_rows.capped(self._values, words)
            if "is_stop" in self.cells.present:
                self._values |= log_rows.graded(self._values, self.cells.as_text("is_stop"))
            self._values |= log_rows.marked(self.source, self._values) | log_rows.ended(self._values)
            self._faults.append(
                (log_rows.lacks_its_code(self.source, self._values), "'missing_value'", "'code is empty'")
            )
        if self.contract.ordered:
            first, last = self.contract.ordered
            backwards = f"{self._values.get(last, 'null')} < {self._values.get(first, 'null')}"
            self._faults.append(
                (backwards, "'ends_before_start'", literal(f"ends before it starts ({last} < {first})"))
            )
        if "energy_counter_kwh" in self._values and "power_kw" not in self._values:
            return self._select_with_counted_power()
        query = self._select()
        if self.contract.name == "scada" and series.is_padded(self.connection):
            return series.without_padding(query, self.columns, self.contract)
        return query

    @property
    def columns(self) -> list[str]:
        """Those that the built query gives."""
        return [name for name in row_types(self.contract) if name in self._values]

    def _from(self) -> str:
        return " ".join(["from cells", *self._joins])

    def _add_readiness(self) -> None:
        """From the seconds stopped. Stop timers give those only in a file that has nothing better."""
        timers = [self._values[name] for name in self.contract.timers if name in self._values]
        stopped_s = self._values.get("stopped_s")
        if timers and not self._values.keys() & set(self.contract.one_of):
            stopped_s = f"list_sum([{', '.join(timers)}])"
        if stopped_s:
            ready_s = f"if({stopped_s} is null, null, greatest({self._values['interval_s']} - {stopped_s}, 0))"
            self._values["ready_s"] = f"coalesce({self._values.get('ready_s', 'null')}, {ready_s})"

    def _join_meanings(self) -> None:
        for name in register_meanings(self.cells):
            view, has_list = f"meaning_of_{name}", log_rows.listed(self.source, name) is not None
            self._joins.append(f"left join {view} on {self.cells.sql(name)} = {view}.cell")
            self._values[name] = f"coalesce({view}.value, false)" if has_list else f"{view}.value"
            refused = f"case when {view}.fault is not null then {self.cells.as_text(name)} end"
            if self.contract.columns[name].type in REFUSABLE_TYPES:
                self._values[f"{name}_refused"] = refused
            if can_be_emptied(self.contract.columns[name]):
                self._values[f"{name}_emptied"] = refused
            else:
                self._faults.append((f"{view}.fault is not null", f"{view}.fault", f"{view}.reason"))

    def _resolve_repeated_hour(self) -> None:
        """Row order settles the first time column. What stays open is read as the first pass, and counted."""
        times = [name for name in self.contract.of_type("time") if name in self.cells.present]
        for name in times:
            view = f"meaning_of_{name}"
            if not scalar(self.connection, f"select count(later) from {view}"):
                continue
            if name == times[0]:
                turbine = self._values.get("turbine", "null")
                rows = f"select line, {turbine} as turbine, {view}.value, {view}.later {self._from()}"
                passes = series.second_pass_lines(self.connection, rows, is_series=self.contract.is_series)
                self.connection.register("passes", passes)
                self._joins.append("left join passes on cells.line = passes.row_line")
                is_second = "passes.is_second"
            else:
                is_second = f"(case when {view}.value < {self._values[times[0]]} then true end)"
            self._values[name] = (
                f"(case when {is_second} then coalesce({view}.later, {view}.value) else {view}.value end)"
            )
            is_unsure = f"({view}.later is not null and {is_second} is null)"
            if self.contract.is_series and not self.contract.may_be_tariff:
                reason = "is in the hour that repeats when the clocks go back, and row order does not say in which pass"
                self._faults.append((is_unsure, "'repeated_hour'", literal(f"{name} {reason}")))
            self._is_unsure.append(is_unsure)

    def _add_interval(self) -> None:
        time = self._values["time"]
        rows = f"select {self._values.get('turbine', 'null')} as turbine, {time} as time {self._from()}"
        interval_s = self.source.interval_s or series.find_interval_s(
            self.connection, rows, self.cells.file_name, may_be_tariff=self.contract.may_be_tariff
        )
        self._interval_s = interval_s
        self._values["interval_s"] = f"{interval_s}::integer"
        if not self.source.interval_s:
            self._follow_changes_of_interval(rows)
        if self.source.stamp == "end":
            self._values["time"] = f"({time} - to_seconds({self._values['interval_s']}))"

    def _follow_changes_of_interval(self, rows: str) -> None:
        stamps = "select unnest([value, later]) as time from meaning_of_time"
        paces = series.find_paces(self.connection, rows, stamps, self._interval_s, is_end=self.source.stamp == "end")
        if paces is not None:
            self.connection.register("paces", paces)
            turbine = f"coalesce({self._values.get('turbine', 'null')}, '')"
            self._joins.append(
                f"asof left join paces on {turbine} = paced_turbine and {self._values['time']} >= paced_from"
            )
            first_s = paces.sort_by("paced_from")["pace_s"][0].as_py()
            self._values["interval_s"] = f"coalesce(pace_s, {first_s})::integer"

    def _add_numbers(self) -> None:
        numbers = {
            name: NumberColumn(
                column,
                str(self.cells.sql(name)) if self.cells.is_numeric(name) else f"{self.cells.sql(name)}::varchar",
                self.cells.label(name),
                is_text=not self.cells.is_numeric(name),
                unit=self.cells.matches[name].unit if name in self.cells.matches else None,
            )
            for name, column in self.cells.present.items()
            if column.type == "number"
        }
        in_file = [number for name, number in numbers.items() if name in self.cells.matches]
        read_cells(self.connection, in_file, self.source.decimal, self.cells.delimiter, self.cells.file_name)
        settle_time_units(self.connection, numbers, self._interval_s)
        for name, number in numbers.items():
            if number.column.unit in (CURRENCY, PRICE):
                self.currencies |= settle_currency(
                    number, self._currencies(), self.cells.farm.currency, self.cells.file_name
                )
            self._add_number(name, number, self._shares_a_marker(numbers) if name == "power_kw" else "false")
        self.units = {name: number.unit for name, number in numbers.items() if number.unit}

    def _currencies(self) -> list[str]:
        if "currency" not in self.cells.present:
            return []
        return (
            scalar(
                self.connection,
                f"select list(distinct coalesce({self.cells.text('currency')}, '')) from cells where malformed is null",
            )
            or []
        )

    def _shares_a_marker(self, numbers: dict[str, NumberColumn]) -> str:
        """Whether power has the same value as a wind that cannot be, as -99.99 in both."""
        if not (wind := numbers.get("wind_speed_ms")):
            return "false"
        low, high = self._bounds(wind.column)
        return f"coalesce({wind.written} = {numbers['power_kw'].written} and {wind.stored('null')} not between {low} and {high}, false)"

    def _add_number(self, name: str, number: NumberColumn, is_marker: str) -> None:
        column, text = number.column, f"{number.cell}::varchar"
        value = number.stored(self._values.get("interval_s", "null"))
        markers = (*MISSING_NUMBERS, *column.missing_values, *numbers_among(self.source.missing_in(name)))
        is_sentinel = f"coalesce({number.written} in {markers}, false)"
        is_missing = f"({is_sentinel} or {self.cells.is_missing_word(name)})"
        low, high = self._bounds(column)
        is_good = f"({value} between {low} and {high} and not {is_sentinel} and not {is_marker})"
        self._values[name] = f"(case when {is_good} then {value} end)"
        self._values[f"{name}_refused"] = (
            f"(case when {is_good} then null when {is_missing} then null else {value} end)"
        )
        rejected = f"(case when {is_good} then null when {is_missing} then null else {self.cells.as_text(name)} end)"
        if can_be_emptied(column):
            self._values[f"{name}_emptied"] = rejected
        else:
            reason = f"""'{name} "' || {text} || '" is not a number from {low} to {high} {column.unit}'"""
            self._faults.append((f"{rejected} is not null", "'unreadable'", reason))

    def _bounds(self, column: Column) -> tuple[str, str]:
        low, high = column.range or (-1e300, 1e300)
        if column.range_relative_to is None:
            return f"{low:g}", f"{high:g}"
        if column.range_relative_to == "interval_s":
            scale = self._values["interval_s"]
        elif self.cells.farm.rated_power_kw is None:
            return "-1e300", "1e300"
        else:
            ratings = {name: kw or LARGEST_RATING_KW for name, kw in self.cells.farm.rated_power_kw.items()}
            table = {"name": pa.array(ratings, pa.string()), "kw": pa.array(ratings.values(), pa.float64())}
            self.connection.register("ratings", pa.table(table))
            if (join := f"left join ratings on {self._values['turbine']} = ratings.name") not in self._joins:
                self._joins.append(join)
            scale = "ratings.kw"
        return f"{low} * {scale}", f"{high} * {scale}"

    def _select_with_counted_power(self) -> str:
        low, high = self._bounds(self.contract.columns["power_kw"])
        self._values |= {"power_kw": "null", "power_kw_emptied": "null"}
        return series.power_from_counter(self._select(f"{low} as least_kw", f"{high} as most_kw"))

    def _select(self, *more: str) -> str:
        fault = " ".join(f"when {condition} then {code}" for condition, code, _ in self._faults)
        reason = " ".join(f"when {condition} then {sentence}" for condition, _, sentence in self._faults)
        is_faulty = " or ".join(f"({condition})" for condition, *_ in self._faults)
        self._values |= {
            "line": "cells.line",
            "fault": f"case when {is_faulty} then case when {self._is_totals} then 'not_data' {fault} end end",
            "fault_reason": f"case when {is_faulty} then case when {self._is_totals} then 'a row of totals' {reason} end end",
        }
        if self._is_unsure:
            self._values["is_time_unsure"] = " or ".join(self._is_unsure)
        kinds = row_types(self.contract)
        columns = [f"({self._values[name]})::{kinds[name]} as {identifier(name)}" for name in self.columns]
        return f"select {', '.join([*columns, *more])} {self._from()}"
