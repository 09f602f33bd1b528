-- One row per evenly spaced reading of a stopped turbine's power, with some running on either side. It is for the
-- longest stops of all and of each month, and each turbine's latest of an hour or more.
{% set points = 48 %}
{% set least_margin_h = 3 %}
{% set longest, longest_of_a_month, latest_of_a_turbine = 2500, 10, 6 %}

with stops as (
    select
        *,
        greatest(duration_h / 4, {{ least_margin_h }}) as margin_h
    from {{ ref('int_stops') }}
    qualify
        row_number() over (order by duration_h desc, event_id asc) <= {{ longest }}
        or row_number() over (partition by date_trunc('month', started_at) order by duration_h desc, event_id asc)
        <= {{ longest_of_a_month }}
        or row_number() over (partition by turbine, duration_h >= 1 order by event_id desc) <= {{ latest_of_a_turbine }}
),

spans as (
    select
        stops.event_id,
        stops.turbine,
        {{ slot_of(plus_hours('stops.started_at', '-stops.margin_h')) }} as first_slot,
        {{ slot_of(plus_hours('stops.ended_at', 'stops.margin_h')) }} as last_slot,
        cast(ceil((last_slot - first_slot + 1) / {{ points }}) as integer) as step
    from stops
    cross join {{ ref('int_slot_grid') }} as grid
),

wanted as (
    select
        event_id,
        turbine,
        cast(unnest(generate_series(first_slot, last_slot, step)) as integer) as slot
    from spans
)

select
    wanted.event_id,
    {{ slot_start('wanted.slot') }} as time,  -- noqa: RF04
    round(slots.power_share * machines.rated_power_kw) as power_kw
from wanted
cross join {{ ref('int_slot_grid') }} as grid
left join {{ ref('int_slots') }} as slots on wanted.turbine = slots.turbine and wanted.slot = slots.slot
left join {{ ref('stg_machines') }} as machines on slots.machine = machines.machine
