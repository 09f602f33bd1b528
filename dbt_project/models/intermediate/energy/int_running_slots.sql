-- One row per turbine and slot with a power reading and no stop. These are what potential power is learnt from.
{{ config(materialized='view') }}

select
    slots.turbine,
    slots.slot,
    slots.period,
    slots.power_share,
    slots.power_share > 0.001 as is_producing
from {{ ref('int_slots') }} as slots
anti join {{ ref('int_stopped_seconds') }} as stopped
    on slots.turbine = stopped.turbine and slots.slot = stopped.slot
where slots.power_share is not null
