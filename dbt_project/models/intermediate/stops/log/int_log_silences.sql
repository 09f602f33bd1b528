-- One row per turbine and long silence of its log, with no SCADA and no logged stop to explain it.
-- A sparse log is often silent about one turbine, so a silence counts if the whole log shares it, or if it is unusual:
-- at the rate of its other time, the log would have written on many of those days.
-- Before the first entry of a log that otherwise writes daily, the turbine was probably not yet running.
{% set least_days = 30 %}
{% set unusual_missed_days = 12 %}
{% set daily_share = 0.5 %}

with log_days as (
    select
        turbine,
        date_trunc('day', started_at) as day,
        min(started_at) as started_at,
        max(started_at) as ended_at
    from {{ ref('stg_events') }}
    group by all
),

coverage as (
    select
        coverage.turbine,
        greatest(coverage.started_at, machines.started_at) as started_at,
        least(coverage.ended_at, machines.ended_at) as ended_at
    from {{ ref('int_log_coverage') }} as coverage
    inner join {{ ref('stg_machines') }} as machines
        on
            coverage.turbine = machines.turbine
            and coverage.started_at < machines.ended_at and coverage.ended_at > machines.started_at
),

signs as (
    select * exclude (day) from log_days
    {% for spans in ['int_logged_stops', 'int_scada_coverage'] %}
        union all
        select
            turbine,
            started_at,
            ended_at
        from {{ ref(spans) }}
    {% endfor %}
    union all
    select
        turbine,
        unnest([started_at, ended_at]) as started_at,
        unnest([started_at, ended_at]) as ended_at
    from coverage
),

spoken as (
    {{ merge_spans('signs') }}
),

gaps as (
    select
        spoken.turbine,
        ended_at as started_at,
        lead(spoken.started_at) over (partition by spoken.turbine order by spoken.started_at) as ended_at
    from spoken
),

habits as (
    select
        turbine,
        min(started_at) as first_at,
        max(ended_at) as last_at,
        count(*) as days_written,
        {{ hours('first_at', 'last_at') }} / 24 + 1 as days
    from log_days
    group by turbine
),

turbine_silences as (
    select
        gaps.*,
        {{ hours('gaps.started_at', 'gaps.ended_at') }} / 24 as silent_days,
        gaps.ended_at <= habits.first_at as is_leading,
        gaps.started_at >= habits.first_at and gaps.ended_at <= habits.last_at as is_between,
        (habits.days_written - 1)
        / greatest(habits.days - if(is_between, silent_days, 0), {{ least_days }}) as daily_rate,
        coalesce(silent_days * daily_rate >= {{ unusual_missed_days }}, false) as is_unusual
    from gaps
    inner join coverage
        on
            gaps.turbine = coverage.turbine
            and gaps.started_at >= coverage.started_at
            and gaps.ended_at <= coverage.ended_at
    left join habits on gaps.turbine = habits.turbine
    where silent_days > {{ least_days }}
),

farm_days as (
    select
        day,
        min(started_at) as first_at,
        max(ended_at) as last_at
    from log_days
    group by day
),

farm_silences as (
    select
        last_at as started_at,
        lead(first_at) over (order by day) as ended_at,
        {{ hours('last_at', 'lead(first_at) over (order by day)') }} / 24 as silent_days,
        (count(*) over () - 1)
        / greatest(date_diff('day', min(day) over (), max(day) over ()) - silent_days, {{ least_days }}) as daily_rate
    from farm_days
    qualify silent_days > {{ least_days }}
)

select
    turbine,
    started_at,
    ended_at,
    is_unusual,
    is_leading and daily_rate >= {{ daily_share }} as is_before_first_entry
from turbine_silences
where is_unusual
union all
select
    turbine_silences.turbine,
    greatest(turbine_silences.started_at, farm_silences.started_at) as started_at,
    least(turbine_silences.ended_at, farm_silences.ended_at) as ended_at,
    farm_silences.silent_days * farm_silences.daily_rate >= {{ unusual_missed_days }} as is_unusual,
    false as is_before_first_entry
from turbine_silences
inner join farm_silences on {{ shared_hours('turbine_silences', 'farm_silences') }} > 24 * {{ least_days }}
where not turbine_silences.is_unusual
