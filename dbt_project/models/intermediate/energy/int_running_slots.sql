-- One row per turbine and slot with a power reading in which it ran free. Potential power is learnt from these.
{{ config(materialized='view_in_place') }}

select
    slots.turbine,
    slots.slot,
    slots.period,
    slots.power_share,
    slots.power_share > {{ var('idle_share') }} as is_producing
from {{ ref('int_machine_slots') }} as slots
anti join {{ ref('int_absent_slots') }} as absent on slots.turbine = absent.turbine and slots.slot = absent.slot
where slots.power_share is not null
