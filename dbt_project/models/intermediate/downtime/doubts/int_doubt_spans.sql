-- One row per span of a turbine's time that a doubt is about. Several may share a `doubt_id`.
-- What stays unsettled lies in two windows. In `maybe_up`, stopped time that SCADA does not confirm may have been
-- running. In `maybe_down`, generating time may have been a stop: all of it if it `may_hide_in_scada`, else where there
-- is no SCADA. While the clocks differ, every disagreement is part of that one doubt.
with offsets as (
    select * from {{ ref('int_offset_spans') }}
),

found as (
    select * from {{ ref('int_stop_doubts') }}
    union all by name
    select * from {{ ref('int_standing_doubts') }}
    union all by name
    select * from {{ ref('int_gap_doubts') }}
    union all by name
    select * from {{ ref('int_hidden_doubts') }}
    union all by name
    select * from {{ ref('int_idle_doubts') }}
    union all by name
    select
        turbine,
        started_at,
        ended_at,
        offset_id,
        0 as hours
    from offsets
),

spans as (
    select
        found.turbine,
        found.started_at,
        found.ended_at,
        coalesce(found.hours, {{ hours('found.started_at', 'found.ended_at') }}) as hours,
        coalesce(found.overruled_h, 0) as overruled_h,
        found.maybe_up,
        found.maybe_down,
        coalesce(found.may_hide_in_scada, false) as may_hide_in_scada,
        if(offsets.offset_id is null, found.kind, 'clock_offset') as kind,
        if(offsets.is_shared, null, found.turbine) as named_turbine,
        coalesce(offsets.finding || '; nothing is settled against SCADA meanwhile.', found.finding) as finding,
        offsets.cure,
        coalesce(offsets.file, found.file) as file,
        if(offsets.offset_id is null, found.line, null) as line,
        coalesce(cast(offsets.offset_id as text), found.shared_by, cast(found.started_at as text)) as occasion
    from found
    inner join {{ ref('stg_turbines') }} as turbines on found.turbine = turbines.turbine
    left join offsets on found.offset_id = offsets.offset_id and found.turbine = offsets.turbine
    where found.ended_at > turbines.commissioned_at or turbines.commissioned_at is null
)

select
    dense_rank() over (order by kind, named_turbine, occasion, file, line) as doubt_id,
    * exclude (occasion)
from spans
