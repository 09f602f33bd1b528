-- One row per stop that the report can open and evenly spaced reading of its turbine's power.
{% set points = 48 %}

with spans as (
    select
        stops.event_id,
        stops.turbine,
        {{ slot_of('stops.shown_from') }} as first_slot,
        {{ slot_of('stops.shown_to') }} as last_slot,
        cast(ceil((last_slot - first_slot + 1) / {{ points }}) as integer) as step
    from {{ ref('int_shown_stops') }} as stops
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
    round(slots.power_share * turbines.rated_power_kw) as power_kw
from wanted
cross join {{ ref('int_slot_grid') }} as grid
inner join {{ ref('stg_turbines') }} as turbines on wanted.turbine = turbines.turbine
left join {{ ref('int_slots') }} as slots on wanted.turbine = slots.turbine and wanted.slot = slots.slot
