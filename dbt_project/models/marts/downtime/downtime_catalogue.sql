-- One row per stop, with what it lost. Its method of estimating that is the one with most of its time.
with timeline as (
    select * from {{ ref('int_priced_timeline') }}
    where event_id is not null
),

losses as (
    select
        event_id,
        sum(lost_energy_mwh) as lost_energy_mwh,
        sum(lost_revenue) as lost_revenue,
        sum(lost_energy_unknown_h) as lost_energy_unknown_h
    from timeline
    group by event_id
),

methods as (
    select
        timeline.event_id,
        estimates.method
    from timeline
    inner join {{ ref('int_lost_energy') }} as estimates
        on timeline.turbine = estimates.turbine and timeline.started_at = estimates.segment_at
    group by timeline.event_id, estimates.method
    qualify
        row_number() over (
            partition by timeline.event_id order by round(sum(estimates.duration_h), 6) desc, estimates.method asc
        ) = 1
)

select
    stops.* exclude (began_as, alarm, is_scheduled),  -- noqa: RF02
    losses.lost_energy_mwh,
    losses.lost_revenue,
    losses.lost_energy_unknown_h,
    methods.method as lost_energy_method
from {{ ref('int_explained_stops') }} as stops
inner join losses on stops.event_id = losses.event_id
inner join methods on stops.event_id = methods.event_id
