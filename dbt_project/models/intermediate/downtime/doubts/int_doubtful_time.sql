-- One row per unsettled doubt and part of a segment that it could move: from down to up if `is_stopped`, else back.
with windows as (
    select
        doubt_id,
        turbine,
        may_hide_in_scada,
        unnest([true, false]) as is_stopped,
        unnest([maybe_up['from_at'], maybe_down['from_at']]) as started_at,
        unnest([maybe_up['to_at'], maybe_down['to_at']]) as ended_at
    from {{ ref('int_doubt_spans') }}
)

select
    windows.doubt_id,
    windows.turbine,
    segments.month,
    windows.is_stopped,
    greatest(windows.started_at, segments.started_at) as started_at,
    least(windows.ended_at, segments.ended_at) as ended_at
from windows
inner join {{ ref('int_segments') }} as segments on {{ overlaps('windows', 'segments') }}
where
    windows.ended_at > windows.started_at and segments.is_observed and case
        when windows.is_stopped then segments.evidence is not null and not segments.has_scada_stop
        else segments.evidence is null and (windows.may_hide_in_scada or not segments.has_scada)
    end
