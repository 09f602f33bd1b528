-- One row per turbine and month with power readings. `metered_up_h` leaves out the stopped part of those readings.
with stopped as (
    select
        turbine,
        slot,
        sum(stopped_s) as stopped_s
    from {{ ref('int_stopped_slots') }}
    group by turbine, slot
),

slot_months as (
    select
        months.month,
        unnest(range(
            {{ slot_of('months.started_at + to_seconds(grid.slot_s // 2)') }},
            {{ slot_of('months.ended_at + to_seconds(grid.slot_s // 2)') }}
        )) as slot
    from {{ ref('int_months') }} as months
    cross join {{ ref('int_slot_grid') }} as grid
)

select
    slots.turbine,
    slot_months.month,
    sum(slots.power_share * slots.metered_s) / 3600 as full_load_h,
    sum(greatest(slots.metered_s - coalesce(stopped.stopped_s, 0), 0)) / 3600 as metered_up_h
from {{ ref('int_slots') }} as slots
inner join slot_months on slots.slot = slot_months.slot
left join stopped on slots.turbine = stopped.turbine and slots.slot = stopped.slot
where slots.power_share is not null
group by slots.turbine, slot_months.month
