-- One row per stop in the event log.
-- One with no end lasts until SCADA shows power again or, failing that, until the turbine's data ends.
with stops as (
    select * from {{ ref('stg_events') }}
    where is_stop
),

coverage as (
    select * from {{ ref('int_log_coverage') }}
    union all
    select * from {{ ref('int_scada_coverage') }}
),

data_ends as (
    select
        turbine,
        max(ended_at) as ended_at
    from coverage
    group by turbine
),

restarts as (
    select
        stops.turbine,
        min({{ slot_start('slots.slot') }}) as restarted_at
    from stops
    cross join {{ ref('int_slot_grid') }} as grid
    inner join {{ ref('int_slots') }} as slots on stops.turbine = slots.turbine
    where stops.ended_at is null and slots.power_share > 0.01 and slots.slot > {{ slot_of('stops.started_at') }}
    group by stops.turbine
)

select
    stops.turbine,
    stops.started_at,
    coalesce(stops.ended_at, restarts.restarted_at, greatest(data_ends.ended_at, stops.started_at + to_seconds(1)))
        as ended_at,
    stops.ended_at is not null as has_end,
    stops.iec_category,
    stops.code,
    stops.message,
    stops.file,
    stops.line
from stops
left join restarts on stops.turbine = restarts.turbine
left join data_ends on stops.turbine = data_ends.turbine
