-- One row per turbine that was derated in the last six weeks and local hour of the day. It has the days, since the
-- first of those, on which the turbine was held at that hour, and those on which it made clearly more than the cap.
{% set recent_days = 42 %}
{% set clearly_more_share = 0.05 %}

with held as (
    select restrained.* from {{ ref('int_restrained_slots') }} as restrained
    cross join {{ ref('int_slot_grid') }} as grid
    cross join {{ ref('data_span') }} as span
    where
        restrained.loss = 'derating'
        and restrained.slot >= {{ slot_of('span.as_of - to_days(' ~ recent_days ~ ')') }}
),

caps as (
    select
        turbine as machine,
        min(slot) as first_slot,
        median(coalesce(cap_share, power_share)) as cap_share
    from held
    group by turbine
),

judged as (
    select
        slots.turbine,
        {{ to_local(slot_start('slots.slot'), 'settings.timezone') }} as local_time,
        held.slot is not null as is_held,
        not is_held and slots.power_share > caps.cap_share + {{ clearly_more_share }} as is_free
    from {{ ref('int_slots') }} as slots
    inner join caps on slots.machine = caps.machine and slots.slot >= caps.first_slot
    left join held on slots.machine = held.turbine and slots.slot = held.slot
    cross join {{ ref('int_slot_grid') }} as grid
    cross join {{ ref('stg_settings') }} as settings
)

select
    turbine,
    hour(local_time) as local_hour,
    count(distinct cast(local_time as date)) filter (where is_held) as held_days,
    count(distinct cast(local_time as date)) filter (where is_free) as free_days
from judged
group by turbine, local_hour
