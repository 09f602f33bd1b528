-- One row per stop: a maximal span in which a turbine is stopped.
-- `began_as` is the kind of work that its first category calls for, if any.
-- It is open if it lasts to the end of the turbine's data with no logged end there. So is one that only SCADA shows, if
-- SCADA has seen no power since and is at most a little behind the log. No stop of a decommissioned machine is open.
{% set scada_lag_days = 2 %}

with segments as (
    select * from {{ ref('int_segments') }}
),

stopped as (
    select
        segments.*,
        categories.iec_category
    from segments
    left join {{ ref('iec_categories') }} as categories on segments.priority = categories.priority
    where segments.evidence is not null
),

spans as (
    {{ merge_spans('stopped') }}
),

stops as (
    select
        spans.turbine,
        spans.started_at,
        spans.ended_at,
        arg_min_null(case
            when stopped.has_scheduled_stop or {{ is_scheduled('stopped.iec_category') }} then 'scheduled'
            when {{ is_fault('stopped.iec_category') }} then 'corrective'
        end, stopped.started_at) as began_as,
        coalesce(list(distinct stopped.iec_category) filter (where stopped.iec_category is not null), []) as categories,
        arg_max(stopped.evidence, stopped.started_at) as last_evidence
    from stopped
    asof inner join spans on stopped.turbine = spans.turbine and stopped.started_at >= spans.started_at
    group by spans.turbine, spans.started_at, spans.ended_at
),

observed as (
    select
        turbine,
        max(ended_at) as ended_at
    from segments
    group by turbine
),

logged_ends as (
    select distinct
        turbine,
        ended_at
    from {{ ref('int_logged_stops') }}
    where has_end
),

scada_stops as (
    select
        turbine,
        ended_at,
        idle_to
    from {{ ref('int_scada_stops') }}
    union all
    select
        turbine,
        ended_at,
        idle_to
    from {{ ref('int_unlogged_stops') }}
),

retired as (
    select
        machines.turbine,
        max(machines.ended_at) as ended_at
    from {{ ref('stg_machines') }} as machines
    inner join {{ ref('data_span') }} as span on machines.ended_at <= span.as_of
    group by machines.turbine
),

standing as (
    select distinct
        scada_stops.turbine,
        scada_stops.ended_at
    from scada_stops
    inner join {{ ref('int_data_ends') }} as data_ends
        on scada_stops.turbine = data_ends.turbine and scada_stops.idle_to = data_ends.scada_ended_at
    where data_ends.data_ended_at <= data_ends.scada_ended_at + to_days({{ scada_lag_days }})
)

select
    row_number() over (order by stops.started_at, stops.turbine) as event_id,
    stops.turbine,
    stops.started_at,
    stops.ended_at,
    {{ hours('stops.started_at', 'stops.ended_at') }} as duration_h,
    stops.began_as,
    stops.categories,
    retired.turbine is null and (
        (stops.ended_at = observed.ended_at and logged_ends.turbine is null) or (
            standing.turbine is not null and stops.last_evidence <> 'log'
            and stops.ended_at = max(stops.ended_at) over (partition by stops.turbine)
        )
    ) as is_open
from stops
left join retired on stops.turbine = retired.turbine and stops.started_at < retired.ended_at
inner join observed on stops.turbine = observed.turbine
left join logged_ends on stops.turbine = logged_ends.turbine and stops.ended_at = logged_ends.ended_at
left join standing on stops.turbine = standing.turbine and stops.ended_at = standing.ended_at
