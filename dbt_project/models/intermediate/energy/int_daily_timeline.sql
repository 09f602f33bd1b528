-- One row per segment of the timeline and local day, with the energy that it lost on that day.
-- What a stop lost beyond its first or last day, as in its run-up, counts on that day.
with segments as (
    select
        *,
        started_at as segment_at
    from {{ ref('int_timeline') }}
),

pieces as (
    select * replace ({{ hours() }} as duration_h) from {{ cut_into_days('segments') }} as cut
),

stop_spans as (
    select
        turbine,
        segment_at,
        min(day) as first_day,
        max(day) as last_day
    from pieces
    where event_id is not null
    group by turbine, segment_at
),

losses as (
    select
        lost.turbine,
        lost.segment_at,
        least(greatest(lost.day, stop_spans.first_day), stop_spans.last_day) as counted_on,
        sum(lost.lost_energy_mwh) as lost_energy_mwh,
        sum(lost.lost_revenue) as lost_revenue,
        sum(lost.duration_h) filter (where lost.method = 'unknown') as unknown_h
    from {{ ref('int_lost_energy') }} as lost
    inner join stop_spans on lost.turbine = stop_spans.turbine and lost.segment_at = stop_spans.segment_at
    group by all
)

select
    pieces.* exclude (segment_at),  -- noqa: RF02
    losses.lost_energy_mwh,
    losses.lost_revenue,
    coalesce(losses.unknown_h, 0) as lost_energy_unknown_h
from pieces
left join losses
    on pieces.turbine = losses.turbine and pieces.segment_at = losses.segment_at and pieces.day = losses.counted_on
