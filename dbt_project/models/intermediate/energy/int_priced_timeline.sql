-- One row per segment of the timeline, with the energy that it lost and the hours for which that is unknown.
{{ config(materialized='view_in_place') }}

with losses as (
    select
        turbine,
        segment_at,
        sum(lost_energy_mwh) as lost_energy_mwh,
        sum(lost_revenue) as lost_revenue,
        sum(duration_h) filter (where method = 'unknown') as unknown_h
    from {{ ref('int_lost_energy') }}
    group by turbine, segment_at
)

select
    timeline.*,
    losses.lost_energy_mwh,
    losses.lost_revenue,
    coalesce(losses.unknown_h, 0) as lost_energy_unknown_h
from {{ ref('int_timeline') }} as timeline
left join losses on timeline.turbine = losses.turbine and timeline.started_at = losses.segment_at
