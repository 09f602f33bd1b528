-- One row per stop in the log, with what SCADA says of it.
-- `ran_at` is when the turbine is seen to run: at the first power if no stated end stands, else at the first lasting
-- production. If it then stands still again and starts just when the log says, that last part stands from `resumed_at`.
with stops as (
    select
        stops.*,
        stops.ending = 'stated' and not stops.outlasts_export or stops.awaits_restart and stops.ending <> 'open'
            as has_firm_end,
        (
            select min(offsets.offset_id) from {{ ref('int_offset_spans') }} as offsets
            where {{ overlaps('stops', 'offsets') }}
        ) as offset_id
    from {{ ref('int_claimed_stops') }} as stops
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
    cross join {{ source('raw', 'settings') }} as settings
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

contradicted as (
    select
        stops.row_id,
        seen.last_ran_at as resumed_at
    from stops
    inner join seen on stops.row_id = seen.row_id
    cross join {{ ref('int_slot_grid') }} as grid
    where
        stops.has_firm_end and seen.ran_at is not null and seen.last_ran_at + to_seconds(grid.slot_s) < stops.ended_at
        and exists (
            select 1 from {{ ref('int_running_spans') }} as running
            where
                stops.turbine = running.turbine and running.sign = 'running'
                and abs(date_diff('second', running.started_at, stops.ended_at)) <= 2 * grid.slot_s
                and running.started_at > seen.last_ran_at
        )
)

select
    stops.*,
    seen.ran_at,
    seen.ran_h,
    contradicted.resumed_at
from stops
left join seen on stops.row_id = seen.row_id
left join contradicted on stops.row_id = contradicted.row_id
