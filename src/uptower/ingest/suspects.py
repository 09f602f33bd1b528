"""Picks the few SCADA rows that may be no measurement, once for each shard. `measurements` judges them.

A suspect has the `line`, `turbine`, `time` and `interval_s` of its row, its power and wind, and:

- `others`: a hash of its other signals, or null if it has none;
- `is_zero`: whether every signal is exactly 0, a temperature among them;
- `repeats`: whether its power and wind are those of the turbine's row before;
- `is_known_marker`: whether its power is a logger's usual marker, where no turbine would make that;
- `is_blank`: whether it has neither power nor readiness.

A turbine's first and last rows are suspects too, since a frozen feed goes on from one file into the next.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path

import pyarrow as pa

from uptower.farm.contracts import InputContract
from uptower.ingest.rows.typed_rows import all_columns
from uptower.ingest.store import Shard, Shards, ShardStore
from uptower.support.sql import Connection, read_parquet, scalar, write_parquet

KNOWN_MARKERS_KW = (-999.99, -999.9, -327.68, -99.99, -99.9, -99, 999.99, 3276.7, 6553.5, 9999, 9999.9, 9999.99)
"""Rows of nines, and the ends of 16-bit registers."""
MOST_OWN_USE_SHARE, MOST_OWN_USE_KW = 0.02, 80
"""A turbine that stands still seldom draws more than the lesser of these."""
HIGHEST_USUAL_SHARE = 1.1
LONGEST_PAUSE_S = 3600
"""A row that comes later than this after the end of the one before does not repeat it."""
_NO_SIGNALS = ("power_kw", "wind_speed_ms", "setpoint_kw", "energy_counter_kwh")


def with_suspects(
    shards: Shards,
    contract: InputContract,
    ratings_kw: Mapping[str, float | None],
    kept: ShardStore,
    connect: Callable[[], Connection],
) -> Shards:
    """Each shard with power or readiness gains `suspects`, the path of a Parquet file."""

    def write(shard: Shard, targets: Iterator[Path]) -> Shards:
        ratings = {"turbine": pa.array(ratings_kw, pa.string()), "kw": pa.array(ratings_kw.values(), pa.float64())}
        connect().register("suspects_ratings", pa.table(ratings))
        write_parquet(connect(), _suspects(connect(), contract, shard), next(targets))
        return [{}]

    return [
        shard | {"suspects": kept.shards(("suspects", shard["shard_id"]), partial(write, shard))[0]["path"]}
        if {"power_kw", "ready_s"} & set(shard["stored_columns"])
        else shard
        for shard in shards
    ]


def _suspects(connection: Connection, contract: InputContract, shard: Shard) -> str:
    stored = shard["stored_columns"]
    rows = f"(select {all_columns(contract, stored)} from {read_parquet([shard['path']])} where fault is null)"
    others = [
        name
        for name in contract.of_type("number")
        if name in stored and name not in _NO_SIGNALS and contract.columns[name].unit != "s"
    ]
    temperatures = [name for name in others if contract.columns[name].is_temperature]
    is_zero = " and ".join(
        [
            "power_kw = 0",
            f"coalesce({', '.join([*temperatures, 'null'])}) is not null",
            *(f"coalesce({name}, 0) = 0" for name in ["wind_speed_ms", *others]),
        ]
    )
    listed = ", ".join([*others, "null"])
    order = "" if _is_in_order(connection, rows) else "partition by turbine order by time"
    return f"""
        with beside as (
            select line, turbine, time, interval_s, power_kw, wind_speed_ms,
                if(coalesce({listed}) is null, null, hash({listed})) as others, {is_zero} as is_zero,
                lag(time) over in_order as time_before, lag(wind_speed_ms) over in_order as wind_before,
                if(lag(turbine) over in_order = turbine, lag(power_kw) over in_order, null) as power_before,
                if(lead(turbine) over in_order = turbine, lead(power_kw) over in_order, null) as power_after
            from {rows} where power_kw is not null
            window in_order as ({order})
        )
        select line, turbine, time, interval_s, power_kw, wind_speed_ms, others, is_zero,
            coalesce(power_kw = power_before and wind_speed_ms is not distinct from wind_before
                and time <= time_before + to_seconds(interval_s + {LONGEST_PAUSE_S}), false) as repeats,
            power_kw in {KNOWN_MARKERS_KW} and (power_kw < 0 or power_kw > kw or power_kw in (power_before, power_after))
                as is_known_marker,
            null::varchar as power_kw_emptied, false as is_blank
        from beside join suspects_ratings using (turbine)
        where is_zero or power_before is null or power_after is null
            or (power_kw > 0 and power_kw in (power_before, power_after))
            or power_kw < -least({MOST_OWN_USE_SHARE} * kw, {MOST_OWN_USE_KW}) or power_kw > {HIGHEST_USUAL_SHARE} * kw
            or (power_kw > kw and power_kw in {KNOWN_MARKERS_KW})
        union all by name
        select line, turbine, time, interval_s, power_kw_emptied, ready_s is null as is_blank
        from {rows} where power_kw is null and (ready_s is null or power_kw_emptied is not null)"""


def _is_in_order(connection: Connection, rows: str) -> bool:
    """Whether each turbine's rows come together and in order of time, which saves sorting them."""
    most_turbines = scalar(connection, "select count(*) from suspects_ratings")
    return bool(
        scalar(
            connection,
            f"""select count(*) = count(distinct turbine) from (
                select turbine from {rows}
                qualify turbine is distinct from lag(turbine) over () or time < lag(time) over ()
                limit {most_turbines + 1})""",
        )
    )
