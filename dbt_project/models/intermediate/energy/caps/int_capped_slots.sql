-- One row per turbine and slot with no stop in which a cap held its power, by the best evidence.
with signs as (
    select
        turbine,
        slot,
        cap_share,
        'setpoint' as evidence
    from {{ ref('int_setpoint_slots') }}
    union all by name
    select
        *,
        'power' as evidence
    from {{ ref('int_flat_cap_slots') }}
    union all by name
    select * from {{ ref('int_moving_cap_slots') }}
),

best as (
    select
        signs.turbine,
        signs.slot,
        arg_min(
            struct_pack(signs.evidence, signs.cap_share),
            list_position(['setpoint', 'power', 'log', 'farm_power'], signs.evidence)
        ) as sign
    from signs
    anti join
        {{ ref('int_stopped_seconds') }} as stopped
        on signs.turbine = stopped.turbine and signs.slot = stopped.slot
    group by signs.turbine, signs.slot
)

select
    best.turbine,
    best.slot,
    best.sign['evidence'] as evidence,
    best.sign['cap_share'] as cap_share,
    slots.power_share,
    slots.wind_speed_ms,
    slots.metered_s
from best
inner join {{ ref('int_machine_slots') }} as slots on best.turbine = slots.turbine and best.slot = slots.slot
