"""Gives each SCADA row its one verdict: is it a measurement? docs/doubts.md has the rules.

A row that is none is set aside here, before anything sums it up. So energy, stops, curves, diagnosis and the checks all
see the same gap. `raw.scada_gaps` has their spans, and those of blank rows, which dbt gives as doubts.
"""

from uptower.ingest.store import Shards
from uptower.ingest.suspects import FLAT_SHARE, HIGHEST_USUAL_SHARE, KNOWN_MARKERS_SQL
from uptower.support.conventions import NO_MEASUREMENTS
from uptower.support.sql import Connection, literal, read_parquet

MARKER, FROZEN, ZERO_FILL, SPIKE = NO_MEASUREMENTS
BLANK = "blank_readings"

LEAST_MARKER_ROWS = 3
LEAST_MARKER_SHARE = 0.025
"""Of rated power, drawn from the grid. Less may be a turbine's own use, even if it repeats exactly."""
NEARBY_SHARE, MARKER_LEAD = 0.2, 3
"""Real readings scatter. A marker is this many times commoner than all the values within that share of it."""
SPIKE_SHARE, MOST_SPIKES = 1.2, 0.01
"""Power above that share of rated is a spike, unless more of the turbine's readings are: then its rating is wrong."""
LEAST_ZERO_FILL_S = 3600
LEAST_FROZEN_ROWS, LEAST_FROZEN_S = 3, 1800
FALSE_FREEZES, CLUSTERING = 0.05, 4
"""Coarse readings repeat by chance, so a run must be so long that chance gives only so many in a turbine's record. Repeats
come in clusters, as at rated power, so their chance is taken at four times the turbine's mean."""
ROUND_CAP_KW = 10
"""Power may be flat by itself at a multiple of this."""
LEAST_LONG_FREEZE_S = 3 * 3600
"""Within a cap only the wind moves, and in a standstill little does, so a freeze there must last as long."""
CALM_MS, LEAST_STUCK_SHARE = 3, 0.1
"""No cap holds that share of rated power through so weak a wind."""
ONE_DOUBT_WITHIN_H = 24

_REASONS = {
    MARKER: "'its power is ' || shown || ', a marker for no reading'",
    FROZEN: "'it repeats ' || shown || ' kW unchanged: the reading was frozen'",
    ZERO_FILL: "'every signal is exactly 0, as a logger fills a lost link'",
    SPIKE: "'its power is ' || shown || ', which the turbine cannot make'",
    BLANK: "'it has no power and no readiness'",
}
_NO_SUSPECTS = """
    select 0::bigint as line, '' as turbine, now()::timestamp as time, 0 as interval_s, 0.0::double as power_kw,
        0.0::double as wind_speed_ms, 0::ubigint as others, false as is_zero, false as repeats,
        '' as power_kw_emptied, false as is_blank, 0 as file_no
    where false"""


def judge_measurements(connection: Connection, shards: Shards) -> None:
    """Adds to `raw.scada_verdicts`."""
    connection.execute(f"""
        create or replace temp table suspects as
        select suspects.*, rated_power_kw from ({_stored(shards)}) as suspects
        anti join raw.scada_verdicts using (file_no, line)
        join raw.turbine_ratings using (turbine);

        create or replace temp table produced as
        select turbine, sum(readings) as readings from (
            select turbine, producing as readings from raw.scada_typed_blocks
            union all
            select turbine, -1 from raw.scada_typed semi join raw.scada_verdicts using (file_no, line) where power_kw > 0
        ) group by turbine;

        create or replace temp table gaps as {_GAPS};
        insert into raw.scada_verdicts select file_no, line, kind, reason from gaps where kind <> '{BLANK}';
        create or replace table raw.scada_gaps as {_SPANS};
        drop table suspects; drop table produced; drop table gaps""")


def _stored(shards: Shards) -> str:
    judged = [shard for shard in shards if "suspects" in shard]
    if not judged:
        return _NO_SUSPECTS
    numbers, files = [shard["file_no"] for shard in judged], read_parquet(shard["suspects"] for shard in judged)
    return f"select *, {numbers}[file_index::integer + 1] as file_no from {files}"


# Power beyond the contract's range, or with the same odd value as the wind, was emptied when its row was typed.
_EMPTIED = f"""
    select file_no, line, if(count(*) over (partition by power_kw_emptied) >= {LEAST_MARKER_ROWS}, '{MARKER}', '{SPIKE}') as kind
    from suspects where regexp_full_match(power_kw_emptied, '[-+0-9., eE]+')"""

_MARKERS = f"""
    with candidates as (
        -- A turbine may make 3276.7 kW, but not twice running, and not above its rating.
        select *, power_kw in {KNOWN_MARKERS_SQL} and (
            power_kw < 0 or power_kw > rated_power_kw or count(*) over (
                partition by turbine, power_kw order by time
                range between to_seconds(interval_s) preceding and to_seconds(interval_s) following) > 1) as is_known_marker
        from suspects where power_kw < 0 or power_kw in {KNOWN_MARKERS_SQL}
    ),
    levels as (
        select power_kw, count(*) as readings, bool_or(is_known_marker) as is_known,
            power_kw < -{LEAST_MARKER_SHARE} * min(rated_power_kw) as is_beyond_own_use
        from candidates where power_kw < 0 or is_known_marker group by power_kw
    ),
    markers as (
        select power_kw from levels as level
        where (is_known or is_beyond_own_use) and readings >= {LEAST_MARKER_ROWS} and readings >= {MARKER_LEAD} * (
            select coalesce(sum(other.readings), 0) from levels as other
            where abs(other.power_kw / level.power_kw - 1) <= {NEARBY_SHARE} and other.power_kw <> level.power_kw
                and other.power_kw not in {KNOWN_MARKERS_SQL})
    )
    select file_no, line, '{MARKER}' as kind from candidates semi join markers using (power_kw)
    where power_kw < 0 or is_known_marker"""

# A turbine that really goes so high is more often a little less high.
_SPIKES = f"""
    select file_no, line, '{SPIKE}' as kind
    from (select *, power_kw > {SPIKE_SHARE} * rated_power_kw as is_spike from suspects) join produced using (turbine)
    where power_kw > {HIGHEST_USUAL_SHARE} * rated_power_kw
    window own as (partition by turbine)
    qualify is_spike and count_if(is_spike) over own between count_if(not is_spike) over own
        and greatest({MOST_SPIKES} * readings, {LEAST_MARKER_ROWS})"""

# A level is a stretch of one power. A run is a stretch of it with one wind too.
_IN_RUNS = """
    select *, count_if(not keeps_level) over in_order as level, count_if(not (keeps_level and keeps_wind)) over in_order as run
    from (
        select *, wind_speed_ms is not distinct from lag(wind_speed_ms) over in_order as keeps_wind,
            coalesce(power_kw = lag(power_kw) over in_order and is_zero = lag(is_zero) over in_order
                and (repeats or time <= lag(time) over in_order + to_seconds(interval_s * 1.5)), false) as keeps_level
        from suspects where power_kw <> 0 or is_zero
        window in_order as (partition by turbine order by time, file_no, line)
    )
    window in_order as (partition by turbine order by time, file_no, line)"""

_RUNS = f"""
    select turbine, run, bool_or(is_zero) as is_zero, min(power_kw) > 0 as produces, count(*) as readings,
        sum(interval_s) as seconds, count(*) over (partition by turbine, level) > 1 as is_within_level,
        min(power_kw / rated_power_kw) >= {FLAT_SHARE} or round(min(power_kw), 3) % {ROUND_CAP_KW} = 0 as may_be_flat,
        coalesce(min(wind_speed_ms) > 0, count(others) > 0) and min(others) is not distinct from max(others) as all_repeat,
        count(others) > 0 and count(wind_speed_ms) > 0 as has_three_signals
    from in_runs group by turbine, level, run qualify count(*) > 1"""

_REPEATED = f"""
    with in_runs as materialized ({_IN_RUNS}),
    runs as ({_RUNS}),
    chances as (
        select turbine, any_value(produced.readings) as produced, {CLUSTERING} * count_if(all_repeat or not may_be_flat)
            / greatest(any_value(produced.readings) - sum(runs.readings - 1), 1) as chance
        from runs join produced using (turbine) where produces group by turbine
    ),
    judged as (
        select turbine, run, if(is_zero, '{ZERO_FILL}', '{FROZEN}') as kind from runs left join chances using (turbine)
        where case
            when is_zero then seconds >= {LEAST_ZERO_FILL_S}
            when not produces
                then seconds >= {LEAST_LONG_FREEZE_S} and all_repeat and has_three_signals and coalesce(chance < 1, true)
            else readings >= {LEAST_FROZEN_ROWS} and seconds >= if(is_within_level, {LEAST_LONG_FREEZE_S}, {LEAST_FROZEN_S})
                and (all_repeat or not may_be_flat) and produced * pow(least(chance, 1), readings - 1) <= {FALSE_FREEZES}
        end
    ),
    stuck as (
        select turbine, level from in_runs
        where power_kw > {LEAST_STUCK_SHARE} * rated_power_kw and wind_speed_ms > 0 and wind_speed_ms < {CALM_MS}
        group by turbine, level having count(distinct wind_speed_ms) >= {LEAST_FROZEN_ROWS}
    )
    select file_no, line, kind from in_runs join judged using (turbine, run)
    union all
    select file_no, line, '{FROZEN}' from in_runs semi join stuck using (turbine, level)"""

_BLANKS = f"""
    select file_no, line, '{BLANK}' as kind from suspects
    semi join (from raw.scada_files where shows_downtime) using (file_no) where is_blank"""

_RULES = " union all ".join(
    f"select *, {rank} as rank from ({rule})"
    for rank, rule in enumerate((_EMPTIED, _MARKERS, _SPIKES, _REPEATED, _BLANKS))
)
_GAPS = f"""
    select file_no, line, turbine, time, interval_s, kind,
        case kind {" ".join(f"when {literal(kind)} then {reason}" for kind, reason in _REASONS.items())} end as reason
    from (select file_no, line, arg_min(kind, rank) as kind from ({_RULES}) group by all)
    join (select *, coalesce(left(power_kw_emptied, 20), format('{{:g}}', power_kw)) as shown from suspects) using (file_no, line)"""

_SPANS = f"""
    select turbine, kind, min(time) as started_at, max(time + to_seconds(interval_s)) as ended_at,
        count(*) as readings, sum(interval_s) / 3600 as hours, arg_min(reason, time) as reason,
        arg_min(file, time) as file, arg_min(line, time) as line
    from (
        select *, count_if(time > time_before + to_hours({ONE_DOUBT_WITHIN_H})) over in_order as span
        from (select *, coalesce(lag(time) over (partition by turbine, kind order by time), time) as time_before from gaps)
        window in_order as (partition by turbine, kind order by time)
    )
    join (select file_no, file from raw.scada_files) using (file_no)
    group by turbine, kind, span order by turbine, started_at, kind"""
