-- One row per unsettled doubt and part of a segment that it could move: from down to up if `is_stopped`, else back.
with both_ways as (
    select
        doubt_id,
        turbine,
        may_hide_in_scada,
        kind = 'unconfirmed_stop' as doubts_scada,
        unnest([true, false]) as is_stopped,
        unnest([maybe_up_from, maybe_down_from]) as started_at,
        unnest([maybe_up_to, maybe_down_to]) as ended_at
    from {{ ref('int_disagreements') }}
),

windows as (
    select * from both_ways
    where ended_at > started_at
),

observed as (
    select * from {{ ref('int_segments') }}
    where is_observed
)

select
    windows.doubt_id,
    windows.turbine,
    segments.month,
    windows.is_stopped,
    greatest(windows.started_at, segments.started_at) as started_at,
    least(windows.ended_at, segments.ended_at) as ended_at
from {{ by_day('windows') }} as windows
inner join {{ by_day('observed') }} as segments on {{ overlaps('windows', 'segments') }}
where
    case
        when windows.is_stopped
            then segments.evidence is not null and (windows.doubts_scada or not segments.has_scada_stop)
        else segments.evidence is null and (windows.may_hide_in_scada or not segments.has_scada)
    end
