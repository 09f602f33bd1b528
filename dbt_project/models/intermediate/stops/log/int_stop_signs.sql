-- One row per logged stop and span of `int_running_spans` that fills a whole slot inside it.
-- `started_at` to `ended_at` are those whole slots. `ran_from` also takes in the slot in which the stop began.
with stops as (
    select
        stops.row_id,
        stops.turbine,
        stops.started_at as stop_at,
        {{ slot_start(slot_of('stops.started_at', plus_s='grid.slot_s - 1')) }} as started_at,
        {{ slot_start(slot_of('stops.ended_at')) }} as ended_at
    from {{ ref('int_claimed_stops') }} as stops
    cross join {{ ref('int_slot_grid') }} as grid
),

whole_slots as (
    select * from stops
    where ended_at > started_at
)

select
    stops.row_id,
    stops.turbine,
    greatest(stops.started_at, running.started_at) as started_at,
    least(stops.ended_at, running.ended_at) as ended_at,
    greatest(stops.stop_at, running.started_at) as ran_from,
    running.sign
from {{ by_day('whole_slots') }} as stops
inner join {{ by_day(ref('int_running_spans')) }} as running on {{ overlaps('stops', 'running') }}
