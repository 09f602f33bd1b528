-- One row per failure definition and turbine: the observed time over which its failures are counted.
with periods as (
    select distinct
        counted_from,
        counted_to
    from {{ ref('failure_definitions') }}
    where lacks is null
),

clipped as (
    select
        periods.*,
        timeline.turbine,
        timeline.event_id,
        {{ hours(
            'greatest(timeline.started_at, periods.counted_from)', 'least(timeline.ended_at, periods.counted_to)'
        ) }} as duration_h
    from {{ ref('int_timeline') }} as timeline
    inner join periods on timeline.started_at < periods.counted_to and timeline.ended_at > periods.counted_from
    where timeline.iec_category <> 'information_unavailable'
),

totals as (
    select
        counted_from,
        counted_to,
        turbine,
        sum(duration_h) as observed_h,
        sum(if(event_id is null, duration_h, 0)) as up_h
    from clipped
    group by counted_from, counted_to, turbine
)

select
    definitions.definition,
    totals.turbine,
    totals.observed_h,
    totals.up_h
from {{ ref('failure_definitions') }} as definitions
inner join totals on definitions.counted_from = totals.counted_from and definitions.counted_to = totals.counted_to
where definitions.lacks is null
