-- One row per turbine and slot held at a flat cap. The cap stands for up to a day before and after its flat stretch,
-- until the turbine makes more.
{{ config(materialized='view_in_place') }}

with reached as (
    select
        caps.*,
        86400 // grid.slot_s as day_slots,
        unnest(generate_series(caps.first_slot // day_slots - 1, caps.last_slot // day_slots + 1)) as day_no
    from {{ ref('int_flat_caps') }} as caps
    cross join {{ ref('int_slot_grid') }} as grid
),

readings as (
    select
        slots.turbine,
        slots.slot,
        slots.power_share,
        slots.slot // (select 86400 // grid.slot_s from {{ ref('int_slot_grid') }} as grid) as day_no
    from {{ ref('int_machine_slots') }} as slots
    where slots.power_share > {{ var('lowest_cap_share') }} / 2
),

near as materialized (
    select
        reached.turbine,
        reached.first_slot,
        reached.last_slot,
        reached.cap_share,
        readings.slot,
        readings.power_share > reached.cap_share + {{ var('cap_tolerance_share') }} as is_above
    from reached
    inner join readings on reached.turbine = readings.turbine and reached.day_no = readings.day_no
    where is_above or {{ is_at_cap('readings.power_share', 'reached.cap_share') }}
),

bounds as (
    select
        turbine,
        first_slot,
        max(slot) filter (where is_above and slot < first_slot) as above_before,
        min(slot) filter (where is_above and slot > last_slot) as above_after
    from near
    group by turbine, first_slot
)

select
    near.turbine,
    near.slot,
    arg_min(near.cap_share, (greatest(near.first_slot - near.slot, near.slot - near.last_slot), near.first_slot))
        as cap_share
from near
inner join bounds on near.turbine = bounds.turbine and near.first_slot = bounds.first_slot
where coalesce(near.slot > bounds.above_before, true) and coalesce(near.slot < bounds.above_after, true)
group by near.turbine, near.slot
