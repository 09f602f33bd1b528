-- One row per unbroken span in which SCADA shows no stop, in and beside the logged stops that it does not confirm. Its
-- `sign` is:
-- `running`, with power or, where there is no power reading, readiness;
-- `ready`, with readiness but no power, as in a calm.
{% set slots_beside = 3 %}

with scada_stops as (
    select * from {{ ref('int_scada_stops') }}
),

whole_slots as (
    select
        stops.turbine,
        {{ slot_of('stops.started_at', plus_s='grid.slot_s - 1') }} as first_slot,
        {{ slot_of('stops.ended_at') }} as next_slot,
        {{ slot_start('first_slot') }} as whole_from,
        {{ slot_start('next_slot') }} as whole_to
    from {{ ref('int_claimed_stops') }} as stops
    cross join {{ ref('int_slot_grid') }} as grid
    where next_slot > first_slot
),

-- Most stops have no whole slot outside one that SCADA shows too, and need no look at the readings.
claims as (
    select
        whole_slots.turbine,
        {{ slot_start('whole_slots.first_slot - ' ~ slots_beside) }} as started_at,
        {{ slot_start('whole_slots.next_slot + ' ~ slots_beside) }} as ended_at
    from whole_slots
    cross join {{ ref('int_slot_grid') }} as grid
    asof left join scada_stops
        on whole_slots.turbine = scada_stops.turbine and whole_slots.whole_from >= scada_stops.started_at
    where coalesce(scada_stops.ended_at < whole_slots.whole_to, true)
),

merged as (
    {{ merge_spans('claims') }}
),

wanted as (
    select
        merged.turbine,
        cast(unnest(range({{ slot_of('merged.started_at') }}, {{ slot_of('merged.ended_at') }})) as integer) as slot
    from merged
    cross join {{ ref('int_slot_grid') }} as grid
),

judged as (
    select
        slots.turbine,
        slots.slot,
        if(round(slots.power_share, 9) <= {{ var('sure_power_share') }}, 'ready', 'running') as sign
    from {{ ref('int_slots') }} as slots
    inner join wanted on slots.turbine = wanted.turbine and slots.slot = wanted.slot
    where coalesce(slots.is_ready, slots.power_share > {{ var('sure_power_share') }})
),

numbered as (
    select
        *,
        slot - row_number() over (partition by turbine, sign order by slot) as run
    from judged
)

select
    numbered.turbine,
    min({{ slot_start('numbered.slot') }}) as started_at,
    max({{ slot_start('numbered.slot + 1') }}) as ended_at,
    numbered.sign
from numbered
cross join {{ ref('int_slot_grid') }} as grid
group by numbered.turbine, numbered.sign, numbered.run
