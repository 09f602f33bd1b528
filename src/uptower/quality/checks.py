"""The checks that a table's contract gives rise to."""

from collections.abc import Iterator

from uptower.farm.contracts import InputContract
from uptower.farm.settings import FarmSettings
from uptower.ingest.measurements import LEAST_MARKER_ROWS
from uptower.ingest.rows.typed_rows import can_be_emptied
from uptower.ingest.signal_join import JOINED
from uptower.ingest.verdicts import HARMLESS_FAULTS, IS_KEPT
from uptower.quality.check import Check
from uptower.quality.log_checks import log_checks
from uptower.quality.scada_checks import MOST_MARKED_SHARE, scada_checks
from uptower.support.sql import literal

LEAST_MARKER_SHARE = 0.1
"""Of a column's emptied cells."""
LEAST_BUDGET_SHARE, MOST_BUDGET_SHARE = 0.002, 20
"""Of the energy at rated power. A budget beyond these is out by a factor of a thousand."""
MOST_METER_SHARE = 1.5


def checks_for(table: str, settings: FarmSettings) -> list[Check]:
    contract = settings.contract(table)
    checks = [*_row_checks(contract, settings), *_cell_checks(contract, settings)]
    if table not in ("turbines", "budget", "reallocations", "decisions", "changes"):  # which are written by hand
        checks.append(_same_columns(contract))
    if table == "scada":
        checks += scada_checks(contract, settings)
    if table == "events":
        checks += log_checks(settings)
    if table == "work_orders":
        checks.append(_MAPPED_TASK_TYPES)
    if table == "transfers" and settings.has_source["work_orders"]:
        checks.append(_KNOWN_ORDERS)
    if table == "budget":
        checks.append(_BUDGET_FITS)
    if table == "meter":
        checks.append(_METER_FITS)
    if any(source.lookups for source in settings.sources.of(table)):
        unmatched = f"select 1 as value, file || ': ' || unnest(unmatched_keys) as finding from raw.{table}_files"
        checks.append(
            Check("lookups_match", "Every key is in its lookup", unmatched, "Their looked-up cells are empty.")
        )
    if any(source.query for source in settings.sources.of(table)):
        notes = f"select 1 as value, unnest(archive_notes) as finding from raw.{table}_files"
        cure = "docs/inputs.md explains the archive, and `uptower archive` shows it."
        checks.append(Check("archive_agrees", "The archive holds the database's rows, and older ones", notes, cure))
    return checks


def _faults(table: str, *faults: str) -> str:
    return f"""
        select count(*) as value,
            format('{{}}: {{:,}} row(s), the first at line {{}}: {{}}', file, count(*), min(line),
                arg_min(if(fault = 'duplicate', 'a duplicate', fault_reason), line)) as finding
        from raw.{table}_rows where fault in ({", ".join(map(literal, faults))}) group by file_no, file, fault"""


def _row_checks(contract: InputContract, settings: FarmSettings) -> Iterator[Check]:
    table = contract.name
    limit = 0 if contract.every_row_counts else settings.quality.max_bad_share
    # A short file counts as up to 30 rows, so that two slips in a list of ten do not stop the run.
    yield Check(
        "readable_rows",
        f"At most {limit:.0%} of a file's rows are bad" if limit else "No row is bad",
        f"""select rows_bad / greatest(rows_read, least(30, 5 * rows_read)) as value,
                format('{{}}: {{:,}} of {{:,}} rows are bad. Line {{}}: {{}}', file, rows_bad, rows_read, line, reason)
                    as finding
            from raw.{table}_files join (
                select file_no, min(line) as line, arg_min(fault_reason, line) as reason from raw.{table}_rows
                where fault <> 'duplicate' and fault not in {HARMLESS_FAULTS} group by file_no, fault
                qualify row_number() over (partition by file_no order by count(*) desc, fault) = 1
            ) using (file_no)""",
        "Correct those rows, or this source's settings in farm.yml."
        + (" To go on without them, raise `quality.max_bad_share`." if limit else ""),
        limit,
        is_blocking=True,
    )
    yield Check(
        "has_rows",
        "Every file holds rows",
        f"""select 1 as value, array_to_string([file || ': has no rows'] || passed_over, '; ') as finding
            from raw.{table}_files where rows_read = 0""",
        "Check that the export is complete.",
        is_blocking=contract.every_row_counts and not contract.may_be_empty,
    )
    yield Check(
        "all_is_read",
        "No sheet, archive member or useful column is passed over",
        f"select 1 as value, file || ': ' || unnest(passed_over) as finding from raw.{table}_files where rows_read > 0",
        "To read it, name it in a source of farm.yml. Naming the right `sheet`, member or `columns` ends this warning.",
    )
    yield Check(
        "whole_rows",
        "Rows are whole and readable",
        _faults(table, "malformed", "unreadable", "missing_value", "outside_period"),
        "These rows are left out; `rejected_rows` lists them.",
    )
    yield Check(
        "unique_keys",
        f"No two rows share their {', '.join(contract.key)}",
        _faults(table, "duplicate", "superseded"),
        "Overlapping or padded exports cause this, and so does a source that is listed twice. "
        "Each counts once: the fullest row stands, and of equals the last.",
    )
    if "turbine" in contract.columns and table != "turbines":
        cure = "Add the turbine to `turbines`, or correct its name."
        yield Check("known_turbines", "Every turbine is in the list", _faults(table, "unknown_turbine"), cure)
    if contract.ordered:
        cure = "These rows are left out. Correct their times."
        yield Check("ends_after_start", "Nothing ends before it starts", _faults(table, "ends_before_start"), cure)
    if contract.of_type("time"):
        yield Check(
            "clock_changes",
            "Local times are clear across the clock changes",
            f"""{_faults(table, "clock", "repeated_hour")} union all
                select count(*), format('{{}}: {{:,}} time(s) in the repeated autumn hour were read as its first pass, '
                    || 'the first at line {{}}', file, count(*), min(line))
                from raw.{table}_rows where is_time_unsure and fault is null group by file_no, file""",
            "Check this source's `timezone`. An export in UTC, or with offsets, has no such hours.",
        )


def _cell_checks(contract: InputContract, settings: FarmSettings) -> Iterator[Check]:
    def emptied(names: list[str], value: str) -> str:
        return " union all ".join(
            f"""select {value} as value,
                    format('{{}}: {{:,}} of {{:,}} values of {{}} are unreadable or implausible, '
                        || 'such as "{{}}" at line {{}}',
                        file, cells, rows_read, {literal(contract.title_of(name))}, left(example, 80), line) as finding
                from raw.{contract.name}_files join ({_emptied_cells(contract.name, name)}) using (file_no)"""
            for name in names
        )

    if names := [name for name, column in contract.columns.items() if can_be_emptied(column)]:
        cure = "These cells are treated as empty; docs/inputs.md gives the ranges and the categories."
        yield Check("values_in_range", "Values are plausible", emptied(names, "cells"), cure)
    if contract.one_of:
        limit = settings.quality.max_bad_share
        yield Check(
            "main_values_usable",
            f"At most {limit:.0%} of a file's {' or '.join(contract.one_of)} is implausible",
            emptied(
                list(contract.one_of),
                f"(cells - if(cells < {MOST_MARKED_SHARE} * rows_read, markers, 0)) / greatest(rows_read, 30)",
            ),
            "Check the column and its unit (`columns` and `units` in this source), and the turbines' rated power, which needs "
            "a row for each period if it changed. `missing_values` names what a file writes for no value.",
            limit,
            is_blocking=True,
        )


def _same_columns(contract: InputContract) -> Check:
    """A column that only later files have is a new sensor. Files whose signals are joined differ on purpose."""
    table = contract.name
    titles = ", ".join(f"{literal(name)}: {literal(contract.title_of(name))}" for name in contract.columns)
    return Check(
        "same_columns",
        "Every file has the columns of its source's earlier files",
        f"""with files as (
                select file, source_no, turbine, last_at, json_keys(column_map) as given from raw.{table}_files
                where rows_kept > 0 and source_no not in (select source_no from raw.{table}_typed where fault = '{JOINED}')
            ),
            usual as (
                select source_no, turbine, name, min(last_at) as since
                from (select *, unnest(given) as name from files) group by all
            )
            select 1 as value, format('{{}}: has no {{}}, which earlier files of its source have', file,
                string_agg(coalesce(map {{{titles}}}[name], name), ', ' order by name)) as finding
            from files join usual
                on files.source_no = usual.source_no and files.turbine is not distinct from usual.turbine
            where not list_contains(given, name) and since <= last_at group by file""",
        "Its rows have these cells empty. Export it again with all its columns, or give it a source of its own.",
    )


def _emptied_cells(table: str, name: str) -> str:
    """By file. `markers` counts those that repeat one text, which is no sign of a wrong unit."""
    return f"""
        select file_no, sum(cells)::bigint as cells, min(line) as line, arg_min(written, line) as example,
            sum(if(cells >= greatest({LEAST_MARKER_ROWS}, {LEAST_MARKER_SHARE} * all_cells), cells, 0)) as markers
        from (
            select file_no, {name}_emptied as written, count(*) as cells, min(line) as line,
                sum(count(*)) over (partition by file_no) as all_cells
            from raw.{table}_typed where {name}_emptied is not null and {IS_KEPT} group by file_no, written
        )
        group by file_no"""


_BUDGET_FITS = Check(
    "budget_fits_farm",
    "The budget is of the size of the farm",
    f"""select 1 as value,
            format('{{}}: its largest month is {{:,.1f}} MWh, and the turbines make {{:,.0f}} MWh in a month at rated power',
                min(file), max(energy_mwh), any_value(rated_mwh)) as finding
        from raw.budget_rows,
            (select sum(rated_power_kw) * 0.73 as rated_mwh from raw.turbine_ratings having count(*) = count(rated_power_kw))
        where fault is null group by file_no
        having max(energy_mwh / rated_mwh) > {MOST_BUDGET_SHARE} or max(energy_mwh / rated_mwh) between 1e-9 and {LEAST_BUDGET_SHARE}""",
    'Give its unit, as in `units: {energy_mwh: GWh}`, or `decimal: ","` if 4.125 means 4125.',
    is_blocking=True,
)

_METER_FITS = Check(
    "meter_fits_farm",
    "The meter's energy is of the size of the farm",
    f"""select 1 as value,
            format('{{}}: its readings average {{:,.3f}} MW, and the turbines have {{:,.1f}} MW', min(file), avg(mw), any_value(rated_mw))
                as finding
        from (
            select file_no, file,
                energy_mwh * 3600 / epoch(coalesce(lead(time) over in_order - time, time - lag(time) over in_order)) as mw
            from raw.meter_rows where fault is null window in_order as (partition by file_no order by time)
        ), (select sum(rated_power_kw) / 1000 as rated_mw from raw.turbine_ratings having count(*) = count(rated_power_kw))
        group by file_no
        having avg(mw / rated_mw) > {MOST_METER_SHARE} or max(mw / rated_mw) between 1e-9 and {LEAST_BUDGET_SHARE / 2}""",
    "Give its unit, as in `units: {energy_mwh: kWh}`. It must hold the energy of each interval, and not a counter's total.",
    is_blocking=True,
)

_MAPPED_TASK_TYPES = Check(
    "mapped_task_types",
    "Every task type has a kind",
    r"""select count(*) as value, format('{:,} task(s) have the unmapped type "{}"', count(*), task_type) as finding
        from raw.work_orders anti join raw.task_types on regexp_replace(lower(task_type), '[^\p{L}\p{N}]', '', 'g') = squashed
        group by task_type""",
    "Unmapped work counts as no failure, so the rates may be too low. List these types under `task_types` in farm.yml.",
    also_reads=("settings",),
)

_KNOWN_ORDERS = Check(
    "known_work_orders",
    "Every transfer's order is in work_orders",
    """select count(*) as value,
            format('{}: {:,} transfer(s) serve an order that work_orders lacks for that turbine, such as "{}" at line {}',
                file, count(*), arg_min(work_order, line), min(line)) as finding
        from raw.transfers_rows as transfers
        anti join raw.work_orders as orders
            on transfers.turbine = orders.turbine and lower(transfers.work_order) = lower(orders.work_order)
        where fault is null and work_order is not null group by file""",
    "Their work is of unknown kind and counts as no failure, so the rates may be too low. Export the missing orders.",
    also_reads=("work_orders",),
)
