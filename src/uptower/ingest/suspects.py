"""Picks the few SCADA rows that may be no measurement, once for each shard. `measurements` judges them.

A suspect has the `line`, `turbine`, `time` and `interval_s` of its row, its power and wind, and:

- `others`: a hash of its other signals, or null if it has none;
- `is_zero`: whether every signal is exactly 0, a temperature among them;
- `repeats`: whether its power and wind are those of the turbine's row before;
- `is_blank`: whether it has neither power nor readiness.

The rows on either side of a break in the order of time are suspects too, since a frozen feed may go on in another file.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path

from uptower.farm.contracts import InputContract
from uptower.farm.units import UNITS
from uptower.ingest.rows.typed_rows import all_columns
from uptower.ingest.store import Shard, Shards, ShardStore
from uptower.support.sql import Connection, literal, read_parquet, scalar, write_parquet

_KNOWN_MARKERS_KW = (
    *(-999.99, -999.9, -327.68, -99.99, -99.9, -99, 999.99, 3276.7, 6553.5, 9999, 9999.9, 9999.99),
    *(watts * UNITS["kW"]["w"].factor for watts in (-32768, -32767, -9999.9, -999.99, -99.99, 32767, 65535, 99999)),
)
"""Rows of nines, and the ends of 16-bit registers, in a file in kW or in W."""
KNOWN_MARKERS_SQL = "(" + ", ".join(f"'{marker}'::double" for marker in _KNOWN_MARKERS_KW) + ")"
FLAT_SHARE = 0.9
"""From this share of rated on, power is flat by itself."""
MOST_OWN_USE_SHARE, MOST_OWN_USE_KW = 0.02, 80
"""A turbine that stands still seldom draws more than the lesser of these."""
HIGHEST_USUAL_SHARE = 1.1
LONGEST_PAUSE_S = 3600
"""A row that comes later than this after the end of the one before does not repeat it."""
ROWS_TRIED, MOST_BREAKS = 100_000, 0.01
PART_LINES = 6_000_000
Ratings = Mapping[str, float | None]
_NO_SIGNALS = ("power_kw", "wind_speed_ms", "setpoint_kw", "energy_counter_kwh")


def with_suspects(
    shards: Shards,
    contract: InputContract,
    ratings_kw: Ratings,
    kept: ShardStore,
    connect: Callable[[], Connection],
) -> Shards:
    """Each shard with power or readiness gains `suspects`, the path of a Parquet file."""

    def write(shard: Shard, targets: Iterator[Path]) -> Shards:
        write_parquet(connect(), _suspects(connect(), contract, shard, ratings_kw), next(targets))
        return [{}]

    return [
        shard | {"suspects": kept.shards(("suspects", shard["shard_id"]), partial(write, shard))[0]["path"]}
        if {"power_kw", "ready_s"} & set(shard["stored_columns"])
        else shard
        for shard in shards
    ]


def _suspects(connection: Connection, contract: InputContract, shard: Shard, ratings_kw: Ratings) -> str:
    """Rows that are in order are compared as they come. That takes one core, so a long file is taken in parts."""
    columns, file = all_columns(contract, shard["stored_columns"]), read_parquet([shard["path"]])
    rows = f"select {columns} from {file} where fault is null"
    if not _is_mostly_in_order(connection, f"({rows})"):
        return _among(f"({rows})", "partition by turbine order by time", contract, shard, ratings_kw)
    firsts = range(0, (scalar(connection, f"select max(line) from {file}") or 0) + 1, PART_LINES)
    parts = [f"({rows} and line between {first} and {first + PART_LINES - 1})" for first in firsts]
    found = " union all ".join(f"({_among(part, '', contract, shard, ratings_kw)})" for part in parts)
    return f"from ({found}) order by line"


def _among(rows: str, order: str, contract: InputContract, shard: Shard, ratings_kw: Ratings) -> str:
    rated = {turbine: kw for turbine, kw in ratings_kw.items() if kw}
    least_kw = min(rated.values(), default=0)
    rating = f"({list(rated.values())}::double[])[list_position([{', '.join(map(literal, rated))}], turbine)]"
    stored = shard["stored_columns"]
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
    longest_step_us = 10**6 * ((shard["intervals"][1] or 0) + LONGEST_PAUSE_S)
    return f"""
        with compared as (
            select line, turbine, time, interval_s, power_kw, wind_speed_ms, {"".join(f"{name}, " for name in others)}
                coalesce(epoch_us(time) - epoch_us(lag(time) over in_order) between 1 and {longest_step_us}, false) as follows,
                follows and power_kw = lag(power_kw) over in_order as is_level,
                is_level and wind_speed_ms is not distinct from lag(wind_speed_ms) over in_order as repeats,
                not follows or (repeats and power_kw <> 0)
                    or (is_level and power_kw > 0 and power_kw < {FLAT_SHARE * least_kw}::double) as is_suspect
            from {rows} where power_kw is not null
            window in_order as ({order})
        )
        select line, turbine, time, interval_s, power_kw, wind_speed_ms, repeats,
            if(coalesce({listed}) is null, null, hash({listed})) as others, {is_zero} as is_zero,
            null::varchar as power_kw_emptied, false as is_blank
        from (select *, lead(is_suspect, 1, true) over ({order}) as precedes_suspect from compared)
        where is_suspect or precedes_suspect or ({is_zero}) or power_kw in {KNOWN_MARKERS_SQL}
            or power_kw < {-min(MOST_OWN_USE_SHARE * least_kw, MOST_OWN_USE_KW)}::double
            or if(power_kw > {HIGHEST_USUAL_SHARE * least_kw}::double, power_kw > {HIGHEST_USUAL_SHARE} * {rating}, false)
        union all by name
        select line, turbine, time, interval_s, power_kw_emptied, ready_s is null as is_blank
        from {rows} where power_kw is null and (ready_s is null or power_kw_emptied is not null)"""


def _is_mostly_in_order(connection: Connection, rows: str) -> bool:
    """Whether each turbine's rows come together and in order of time, which saves sorting them."""
    breaks = "turbine <> lag(turbine) over () or time < lag(time) over ()"
    share = scalar(
        connection, f"select avg(breaks::integer) from (select {breaks} as breaks from {rows} limit {ROWS_TRIED})"
    )
    return bool((share or 0) <= MOST_BREAKS)
