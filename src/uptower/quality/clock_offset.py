"""Finds SCADA whose clock disagrees with the event log's.

A turbine makes no power during a logged stop. If SCADA shows power in the first or last two hours of many stops, the
stops are slid along in half hours (and by one interval, for a wrong `stamp`) to find an offset at which it does not.
Each source is judged whole and by quarter, since a missed summer time is wrong for only part of the year.
"""

from uptower.ingest.verdicts import IS_STOP

MAX_DISAGREEMENT = 0.3

CLOCK_OFFSET_SQL = f"""
    with stops as (
        select turbine, started_at, ended_at from raw.events
        where {IS_STOP} and ended_at >= started_at + to_minutes(30)
        order by hash(turbine, started_at), ended_at limit 1500
    ),
    shifts as (select unnest(generate_series(-840, 840, 30) || [-10, 10]) as minutes),
    windows as (
        select turbine, stops.started_at as stop_at, minutes,
            unnest([started_at, greatest(started_at, ended_at - to_hours(2))]) + to_minutes(minutes) as from_at,
            unnest([least(ended_at, started_at + to_hours(2)), ended_at]) + to_minutes(minutes) as to_at
        from stops cross join shifts
    ),
    probes as (
        select *, unnest(generate_series(date_trunc('hour', from_at), to_at, to_hours(1))) as hour_at from windows
    ),
    seen as (
        select scada.source_no, probes.turbine, stop_at, minutes,
            bool_or(coalesce(power_kw > 0.05 * rated_power_kw, ready_s >= interval_s)) as is_producing
        from raw.scada
        join probes on scada.turbine = probes.turbine and date_trunc('hour', time) = hour_at
            and time >= from_at and time + to_seconds(interval_s) <= to_at
        join raw.turbines on turbines.turbine = probes.turbine
        where power_kw is not null or ready_s is not null
        group by all
    ),
    scores as (
        select source_no, date_trunc('quarter', stop_at) as quarter, minutes,
            count(*) as stops, avg(is_producing::integer) as share
        from seen group by grouping sets ((source_no, minutes), (source_no, quarter, minutes))
    ),
    compared as (
        select own.source_no, own.quarter, own.stops, own.share,
            first(other.minutes order by other.share, abs(other.minutes), other.minutes)
                filter (other.share <= own.share / 3 and other.stops >= own.stops / 2) as minutes
        from scores as own
        join scores as other on own.source_no = other.source_no and own.quarter is not distinct from other.quarter
        where own.minutes = 0 and own.stops >= if(own.quarter is null, 3, 6)
        group by own.source_no, own.quarter, own.stops, own.share
        qualify own.quarter is null
            or not bool_or(own.quarter is null and own.share > {MAX_DISAGREEMENT}) over (partition by own.source_no)
    )
    select share as value,
        format('{{}}: shows production in {{:.0f}}% of {{}} logged stops{{}}{{}}', file, 100 * share, stops,
            coalesce(' of the quarter from ' || strftime(quarter, '%B %Y'), ''),
            coalesce(format('. They fit if its stamps are {{:g}} h {{}} the log''s: '
                || 'a constant offset, so a wrong time zone?',
                round(abs(minutes) / 60, 2), if(minutes > 0, 'ahead of', 'behind')), '')) as finding
    from compared
    join (select source_no, min(file) as file from raw.scada_files group by all) using (source_no)"""
