-- One row per turbine and slot in which it was stopped or held back: its own readings, and the power of each of its
-- neighbours that produced and ran free.
{{ by_period('int_absence_digests') }}
{% set nearnesses = range(1, var('nearest_neighbours') | int + 1) %}

with absent as (
    select
        listed.turbine,
        listed.slot,
        {{ period_of(slot_start('listed.slot')) }} as period
    from {{ ref('int_absent_slots') }} as listed
    cross join {{ ref('int_slot_grid') }} as grid
    where period >= {{ first_period() }}
),

wanted as (
    select
        absent.turbine,
        absent.slot,
        absent.turbine as witness,
        0 as nearness
    from absent
    union all
    select
        absent.turbine,
        absent.slot,
        neighbours.neighbour as witness,
        neighbours.nearness
    from absent
    inner join {{ ref('int_neighbours') }} as neighbours on absent.turbine = neighbours.turbine
    anti join absent as other on neighbours.neighbour = other.turbine and absent.slot = other.slot
),

found as (
    select
        wanted.turbine,
        wanted.slot,
        {% for nearness in nearnesses %}
            max(if(
                wanted.nearness = {{ nearness }} and slots.power_share > {{ var('idle_share') }},
                slots.power_share,
                null
            )) as share_{{ nearness }},
        {% endfor %}
        max(if(wanted.nearness = 0, slots.power_share, null)) as actual_share,
        max(if(wanted.nearness = 0, slots.wind_speed_ms, null)) as wind_speed_ms,
        max(if(wanted.nearness = 0, slots.ambient_temp_c, null)) as ambient_temp_c
    from {{ ref('int_machine_slots') }} as slots
    inner join wanted on slots.turbine = wanted.witness and slots.slot = wanted.slot
    where slots.period >= {{ first_period() }}
    group by wanted.turbine, wanted.slot
)

select
    absent.*,
    found.* exclude (turbine, slot)  -- noqa: RF02
from absent
left join found on absent.turbine = found.turbine and absent.slot = found.slot
