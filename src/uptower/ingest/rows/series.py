"""What only the sequence of a file's rows can tell: its interval, its padding, and the pass of the repeated autumn hour."""

from itertools import groupby

import pyarrow as pa

from uptower.errors import Unclear
from uptower.farm.contracts import InputContract
from uptower.ingest.values.clocks import in_second_pass
from uptower.support.sql import Connection, scalar

LEAST_EVEN_STEPS, LONGEST_PACE_S = 12, 3600
"""So many equal steps in a row are an interval of their own, and no dropouts."""
PADDED_ROWS_PER_STAMP = 1.5


def find_interval_s(connection: Connection, rows: str, file_name: str, *, may_be_tariff: bool = False) -> int:
    """The commonest step between a turbine's stamps. `rows` gives `turbine` and `time`. A tariff has none, which is 0."""
    sample = f"select distinct turbine, time from (select * from ({rows}) where time is not null limit 200000)"
    step = "date_diff('second', lag(time) over (partition by turbine order by time), time)"
    commonest = scalar(
        connection,
        f"select step from (select {step} as step from ({sample})) where step > 0 "
        "group by step order by count(*) desc, step limit 1",
    )
    if commonest is None and not scalar(connection, f"select count(*) from ({sample})"):
        return 600  # no row has a time, so none is kept
    if commonest is None or commonest > 86_400:
        if may_be_tariff:
            return 0
        raise Unclear(
            f"{file_name}: its stamps are too few to show the averaging interval.\n"
            "Add `interval_s` to this source in farm.yml, such as `interval_s: 600`.",
            {f"{minutes} min": {"interval_s": 60 * minutes} for minutes in (10, 1, 5, 15, 60)},
        )
    return int(commonest)


def find_paces(connection: Connection, rows: str, stamps: str, interval_s: int, *, is_end: bool) -> pa.Table | None:
    """Where the interval changes within a file: each turbine's `pace_s` from `paced_from` on. None if it never does.

    `rows` gives `turbine` and `time`. `stamps` gives the file's distinct times, which are few, and so are tried first.
    """
    for query in (f"select null as turbine, time from ({stamps})", rows):
        paces = connection.sql(_paces(query, is_end)).to_arrow_table()
        if set(paces["pace_s"].to_pylist()) <= {interval_s}:
            return None
    return paces


def _paces(rows: str, is_end: bool) -> str:
    neighbour = f"{'lag' if is_end else 'lead'}(time) over in_order"
    return f"""
        with steps as (
            select *, abs(date_diff('second', time, {neighbour})) as pace_s, row_number() over in_order as place
            from (select distinct turbine, time from ({rows}) where time is not null)
            window in_order as (partition by turbine order by time)
        )
        select coalesce(turbine::varchar, '') as paced_turbine, min(time) as paced_from, pace_s
        from (select *, place - row_number() over (partition by turbine, pace_s order by time) as run from steps)
        where pace_s <= {LONGEST_PACE_S} group by turbine, pace_s, run having count(*) >= {LEAST_EVEN_STEPS}"""


def second_pass_lines(connection: Connection, rows: str, *, is_series: bool) -> pa.Table:
    """`row_line` and `is_second` for the rows in a repeated hour that row order settles.

    `rows` gives `line`, `turbine`, and a time's two readings, `value` and `later`. Order counts only where the
    turbine's rows run forwards, or backwards, in time.
    """
    directions = dict(
        connection.execute(f"""
            select turbine, (count_if(step > 0) - count_if(step < 0)) / greatest(count_if(step <> 0), 1)
            from (
                select turbine, epoch(value - lag(value) over (partition by turbine order by line)) as step
                from ({rows}) where value is not null
            )
            group by turbine""").fetchall()
    )
    repeated = connection.execute(
        f"select turbine, year(value), line, value from ({rows}) where later is not null order by all"
    ).fetchall()
    lines: list[int] = []
    verdicts: list[bool] = []
    for (turbine, _), group in groupby(repeated, key=lambda row: row[:2]):
        direction = directions[turbine] or 0
        ordered = list(group)[:: -1 if direction < 0 else 1]
        passes = in_second_pass([row[3] for row in ordered], is_series=is_series) if abs(direction) >= 0.5 else None
        if passes:
            lines += [row[2] for row in ordered]
            verdicts += passes
    return pa.table({"row_line": pa.array(lines, pa.int64()), "is_second": pa.array(verdicts, pa.bool_())})


def power_from_counter(typed_rows: str) -> str:
    """A row's power is its counter's rise since the row before. After a gap or a reset it is unknown.

    So it is where the counter stands still and then catches up in one leap: the turbine ran, and its link did not.
    The rows also have `least_kw` and `most_kw`, between which power is plausible.
    """
    return f"""
        with rises as (
            select *, if(epoch(time - lag(time) over in_order) between 0.9 * interval_s and 1.1 * interval_s,
                round((energy_counter_kwh - lag(energy_counter_kwh) over in_order) * 3600 / interval_s, 6), null) as rise_kw
            from ({typed_rows})
            window in_order as (partition by turbine, fault is null order by time, line)
        ),
        judged as (
            select *, rise_kw > most_kw and lag(rise_kw) over in_order > 0 as is_too_high,
                rise_kw >= least_kw and coalesce(last_value(nullif(rise_kw, 0) ignore nulls) over backwards, 0) <= most_kw
                    as is_known
            from rises
            window in_order as (partition by turbine, fault is null order by time, line),
                backwards as (partition by turbine, fault is null order by time desc, line desc)
        )
        select * exclude (rise_kw, is_known, is_too_high, least_kw, most_kw) replace (
            if(is_known, rise_kw, null) as power_kw, if(is_too_high, round(rise_kw)::bigint::varchar, null) as power_kw_emptied)
        from judged order by line"""


def is_padded(connection: Connection) -> bool:
    """Whether the view `cells` has far more rows than its turbines and stamps account for."""
    stamps = "(select count(*) from meaning_of_time) * (select count(*) from meaning_of_turbine)"
    return bool(scalar(connection, f"select count(*) > {PADDED_ROWS_PER_STAMP} * {stamps} from cells"))


def without_padding(typed_rows: str, columns: list[str], contract: InputContract) -> str:
    """A row with no reading is a duplicate of any other row of its stamp, as in Greenbyte's padded exports."""
    numbers = set(contract.of_type("number"))
    is_blank = " and ".join(f"{name} is null" for name in columns if name.removesuffix("_emptied") in numbers)
    return f"""
        select * exclude (is_blank, place) replace (if(is_blank and place > 1, coalesce(fault, 'duplicate'), fault) as fault)
        from (
            select *, {is_blank} as is_blank, row_number() over (partition by turbine, time order by is_blank, line) as place
            from ({typed_rows})
        )
        order by line"""
