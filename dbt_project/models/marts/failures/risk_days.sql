-- One row per turbine and UTC day of its observed time: whether a failure began, and what else was known by its end.
-- `warnings` counts kinds of log row that stop nothing and are a fault's or uncategorised. A kind that the turbine
-- wrote on half of the days before is routine.
{% set routine_days = 28 %}

with days as (
    select distinct
        turbine,
        cast(unnest(range(date_trunc('day', started_at), ended_at, to_days(1))) as date) as utc_day
    from {{ ref('int_observed_stretches') }}
),

log_days as (
    select distinct
        turbine,
        cast(started_at as date) as utc_day,
        coalesce(code, message) as kind
    from {{ ref('stg_events') }}
    where not is_stop and coalesce(iec_category, 'forced_outage') = 'forced_outage'
),

unusual as (
    select * from log_days
    qualify
        2 * count(*) over (
            partition by turbine, kind
            order by utc_day range between interval {{ routine_days }} day preceding and current row
        ) < {{ routine_days }}
),

marks as (
    select
        turbine,
        utc_day,
        'warning' as mark
    from unusual
    union all
    select
        turbine,
        cast(started_at as date) as utc_day,
        'failure' as mark
    from {{ ref('int_failures') }}
    where is_chosen
    union all
    select
        turbine,
        cast(started_at as date) as utc_day,
        if(forced_outage_h > 0, 'trip', maintenance_type) as mark
    from {{ ref('int_explained_stops') }}
    union all
    select
        turbine,
        cast(unnest(range(date_trunc('day', started_at) + to_days(1), ended_at - to_days(1), to_days(1))) as date)
            as utc_day,
        'down' as mark
    from {{ ref('int_explained_stops') }}
)

select
    days.turbine,
    days.utc_day,
    if(
        days.utc_day between cast(definitions.counted_from as date) and definitions.counted_to,
        coalesce(bool_or(marks.mark = 'failure'), false), null
    ) as has_failure,
    count(*) filter (where marks.mark = 'warning') as warnings,
    coalesce(bool_or(marks.mark = 'trip'), false) as has_trip,
    coalesce(bool_or(marks.mark = 'annual_service'), false) as has_service,
    coalesce(bool_or(marks.mark = 'down'), false) as is_down
from days
inner join {{ ref('failure_definitions') }} as definitions on definitions.is_chosen
left join marks on days.turbine = marks.turbine and days.utc_day = marks.utc_day
group by days.turbine, days.utc_day, definitions.counted_from, definitions.counted_to
