-- One row per stop in the log, with what SCADA says of it.
-- `ran_at` is when the turbine is seen to run: at the first power if no stated end stands, else at the first lasting
-- production. If it then stands still again and starts just when the log says, that last part stands from `resumed_at`.
{% set start_within_slots = 2 %}

with claimed as (
    select * from {{ ref('int_claimed_stops') }}
),

on_another_clock as (
    select
        claimed.row_id,
        min(offsets.offset_id) as offset_id
    from {{ by_day('claimed') }} as claimed
    inner join {{ by_day(ref('int_offset_spans')) }} as offsets on {{ overlaps('claimed', 'offsets') }}
    group by claimed.row_id
),

stops as (
    select
        claimed.*,
        (claimed.ending = 'stated' and not claimed.outlasts_export)
        or (claimed.awaits_restart and claimed.ending <> 'open') as has_firm_end,
        on_another_clock.offset_id
    from claimed
    left join on_another_clock on claimed.row_id = on_another_clock.row_id
),

-- A clock that is ahead shows power for so long after a stop began.
signs as (
    select
        signs.*,
        stops.has_firm_end,
        stops.started_at + to_minutes(greatest(offsets.offset_min, 0)) as seen_from,
        {{ hours('signs.started_at', 'signs.ended_at') }} >= settings.lasting_production_h as is_lasting
    from {{ ref('int_stop_signs') }} as signs
    inner join stops on signs.row_id = stops.row_id
    cross join {{ ref('stg_settings') }} as settings
    left join {{ ref('int_offset_spans') }} as offsets
        on stops.offset_id = offsets.offset_id and stops.turbine = offsets.turbine
    where signs.sign = 'running'
),

seen as (
    select
        row_id,
        min(case
            when has_firm_end and is_lasting then ran_from
            when not has_firm_end and ended_at > seen_from then greatest(started_at, seen_from + to_seconds(1))
        end) as ran_at,
        max(ended_at) as last_ran_at,
        sum({{ hours() }}) as ran_h
    from signs
    group by row_id
),

production as (
    select * from {{ ref('int_running_spans') }}
    where sign = 'running'
),

standing_again as (
    select
        stops.row_id,
        stops.turbine,
        seen.last_ran_at,
        stops.ended_at - to_seconds({{ start_within_slots }} * grid.slot_s) as earliest_start,
        stops.ended_at + to_seconds({{ start_within_slots }} * grid.slot_s) as latest_start
    from stops
    inner join seen on stops.row_id = seen.row_id
    cross join {{ ref('int_slot_grid') }} as grid
    where stops.has_firm_end and seen.ran_at is not null and seen.last_ran_at + to_seconds(grid.slot_s) < stops.ended_at
),

resumed as (
    select
        standing_again.row_id,
        standing_again.last_ran_at as resumed_at
    from standing_again
    asof inner join production
        on standing_again.turbine = production.turbine and standing_again.latest_start >= production.started_at
    where production.started_at >= standing_again.earliest_start and production.started_at > standing_again.last_ran_at
)

select
    stops.*,
    seen.ran_at,
    seen.ran_h,
    resumed.resumed_at
from stops
left join seen on stops.row_id = seen.row_id
left join resumed on stops.row_id = resumed.row_id
