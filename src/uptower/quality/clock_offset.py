"""Finds SCADA whose clock disagrees with the event log's, and keeps the result as `raw.clock_offsets`.

A turbine makes no power during a logged stop. If SCADA shows power in the first or last two hours of many stops, the
stops are slid along to find an offset at which it does not. Each source is judged whole, by quarter (a missed summer
time is wrong for part of the year), and by turbine (so may one controller's clock be).

A check reports each row. dbt settles nothing against SCADA where a row has an `offset_min`.
"""

from uptower.ingest.verdicts import IS_STOP
from uptower.support.sql import Connection, scalar

MAX_DISAGREEMENT = 0.3
"""The share of logged stops that may show production."""
MOST_STOPS_TRIED = 1500
LEAST_STOPS, LEAST_STOPS_OF_A_PART = 3, 6
WIDEST_ZONE_MIN = 14 * 60

_NO_SHIFT = "select 0 as minutes"
# Zones lie half hours apart. A wrong `stamp` is one interval, alone or on top of whole hours.
_ALL_SHIFTS = f"""
    select unnest(generate_series(-{WIDEST_ZONE_MIN}, {WIDEST_ZONE_MIN}, 30)) as minutes
    union
    select hour + sign * (interval_s // 60)
    from generate_series(-{WIDEST_ZONE_MIN}, {WIDEST_ZONE_MIN}, 60) as hours(hour), (values (-1), (1)) as signs(sign),
        (select distinct interval_s from raw.scada_blocks where interval_s between 300 and 1800)"""


def store_clock_offsets(connection: Connection) -> None:
    """`scada` and `events` must be ingested first. The stops are slid only where they do not fit as they are."""
    connection.execute(f"create or replace temp table scores as {_scores(_NO_SHIFT)}")
    if scalar(connection, f"select count(*) from scores where {_DISAGREES}"):
        connection.execute(f"create or replace temp table scores as {_scores(_ALL_SHIFTS)}")
    connection.execute(f"create or replace table raw.clock_offsets as {_OFFSETS}; drop table scores")


def _scores(shifts: str) -> str:
    """For each shift and part of a source, the share of stops in which SCADA shows production."""
    return f"""
        with stops as (
            select turbine, started_at, ended_at from raw.events
            where {IS_STOP} and ended_at >= started_at + to_minutes(30)
            order by hash(turbine, started_at), ended_at limit {MOST_STOPS_TRIED}
        ),
        windows as (
            select turbine, stops.started_at as stop_at, minutes,
                unnest([started_at, greatest(started_at, ended_at - to_hours(2))]) + to_minutes(minutes) as from_at,
                unnest([least(ended_at, started_at + to_hours(2)), ended_at]) + to_minutes(minutes) as to_at
            from stops cross join ({shifts})
        ),
        probes as (
            select *, unnest(generate_series(date_trunc('hour', from_at), to_at, to_hours(1))) as hour_at from windows
        ),
        seen as (
            select scada.source_no, probes.turbine, date_trunc('quarter', stop_at) as quarter, stop_at, minutes,
                bool_or(coalesce(power_kw > 0.05 * rated_power_kw, ready_s >= interval_s)) as is_producing
            from raw.scada
            join probes on scada.turbine = probes.turbine and date_trunc('hour', time) = hour_at
                and time >= from_at and time + to_seconds(interval_s) <= to_at
            join raw.turbine_ratings as turbines on turbines.turbine = probes.turbine
            where power_kw is not null or ready_s is not null
            group by all
        )
        select source_no, quarter, turbine, quarter is null and turbine is null as is_whole, minutes,
            count(*) as stops, avg(is_producing::integer) as share
        from seen group by source_no, minutes, grouping sets ((), (quarter), (turbine))"""


_DISAGREES = (
    f"minutes = 0 and share > {MAX_DISAGREEMENT} and stops >= if(is_whole, {LEAST_STOPS}, {LEAST_STOPS_OF_A_PART})"
)

# An offset must fit sharply: stops that were slid into a calm fit as well an hour to either side.
_OFFSETS = f"""
    with sharp as (
        select * from scores
        window part as (partition by source_no, quarter, turbine order by minutes range between 60 preceding and 60 following)
        qualify least(first_value(share) over part, last_value(share) over part) > share + {MAX_DISAGREEMENT}
    ),
    fitted as (
        select unshifted.* exclude (minutes), (
            select sharp.minutes from sharp
            where (sharp.source_no, sharp.quarter, sharp.turbine)
                is not distinct from (unshifted.source_no, unshifted.quarter, unshifted.turbine)
                and sharp.share <= unshifted.share / 3 and sharp.stops >= unshifted.stops / 2
            -- Of those that fit alike, the nearest, and then the likeliest for a zone.
            order by round(sharp.share, 1), (abs(sharp.minutes) + 30) // 60, sharp.minutes % 60 <> 0,
                sharp.minutes % 30 <> 0, sharp.share, sharp.minutes
            limit 1
        ) as offset_min
        from scores as unshifted where {_DISAGREES}
        window source as (partition by source_no)
        qualify is_whole or (
            not bool_or(is_whole and offset_min is not null) over source
            and (offset_min is not null or (turbine is null and not bool_or(is_whole) over source))
        )
    ),
    sources as (
        select files.source_no, min(file) as file, mode(interval_s) // 60 as interval_min
        from raw.scada_files as files join raw.scada_blocks using (file_no)
        where (select count(*) from fitted) > 0
        group by files.source_no
    ),
    worded as (
        select *,
            if(offset_min % 30 = 0, format('{{:g}} h', abs(offset_min) / 60), abs(offset_min) || ' minutes') as amount,
            case
                when offset_min = interval_min and interval_min < 60
                    then 'That is one interval, which no time zone is: set `stamp: end` on that source.'
                when offset_min = -interval_min and interval_min < 60
                    then 'That is one interval, which no time zone is: set `stamp: start` on that source.'
                when offset_min % 30 <> 0
                    then 'That is a time zone and one interval: correct `timezone`, and the `stamp` of that source.'
                when abs(offset_min) = interval_min
                    then 'That is a time zone or one interval: correct `timezone`, or the `stamp` of that source.'
                when offset_min is not null then 'That is a wrong time zone: correct the `timezone` of that source or of the log.'
            end as cure
        from fitted join sources using (source_no)
    )
    select source_no, turbine, quarter, file, share, offset_min, cure,
        format('{{}}: shows production in {{:.0f}}% of {{}} logged stops', file, 100 * share, stops)
            || coalesce(' of the quarter from ' || strftime(quarter, '%B %Y'), ' of ' || turbine, '')
            || coalesce(', which fit if its stamps are ' || amount || if(offset_min > 0, ' ahead of', ' behind')
                || ' the log''s', '') as finding
    from worded"""
