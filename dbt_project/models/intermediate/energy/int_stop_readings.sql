-- One row per turbine and slot in which it was stopped: its own readings, and the power of each of its neighbours that
-- produced and had no stop.
{{ by_period('int_stop_digests') }}

with stopped as (
    select
        seconds.turbine,
        seconds.slot,
        {{ period_of(slot_start('seconds.slot')) }} as period
    from {{ ref('int_stopped_seconds') }} as seconds
    cross join {{ ref('int_slot_grid') }} as grid
    where period >= {{ first_period() }}
),

wanted as (
    select
        stopped.turbine,
        stopped.slot,
        stopped.turbine as witness,
        0 as nearness
    from stopped
    union all
    select
        stopped.turbine,
        stopped.slot,
        neighbours.neighbour as witness,
        neighbours.nearness
    from stopped
    inner join {{ ref('int_neighbours') }} as neighbours on stopped.turbine = neighbours.turbine
    anti join stopped as other on neighbours.neighbour = other.turbine and stopped.slot = other.slot
),

found as (
    select
        wanted.turbine,
        wanted.slot,
        {% for nearness in range(1, 5) %}
            max(if(wanted.nearness = {{ nearness }} and slots.power_share > 0.001, slots.power_share, null))
                as share_{{ nearness }},
        {% endfor %}
        max(if(wanted.nearness = 0, slots.power_share, null)) as actual_share,
        max(if(wanted.nearness = 0, slots.wind_speed_ms, null)) as wind_speed_ms
    from {{ ref('int_slots') }} as slots
    inner join wanted on slots.turbine = wanted.witness and slots.slot = wanted.slot
    where slots.period >= {{ first_period() }}
    group by wanted.turbine, wanted.slot
)

select
    stopped.*,
    found.* exclude (turbine, slot)  -- noqa: RF02
from stopped
left join found on stopped.turbine = found.turbine and stopped.slot = found.slot
