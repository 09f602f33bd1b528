-- One row per turbine and hour in which it ran throughout with no stop, no cap and no ice: the means of its readings.
-- Hours in which it was weak are among them. The direction is that of the hour's first slot.
{{ by_period('int_cap_digests') }}

with readings as (
    select
        slots.*,
        cast((cast(slots.slot as bigint) * grid.slot_s + grid.origin_s) // 3600 as integer) as hour_no,
        greatest(3600 // grid.slot_s, 1) as slots_per_hour
    from {{ ref('int_free_slots') }} as slots
    cross join {{ ref('int_slot_grid') }} as grid
    where slots.period >= {{ first_period() }}
),

hours as (
    select
        turbine,
        hour_no,
        min(period) as period,
        {% for column in ['power_share', 'wind_speed_ms', 'ambient_temp_c'] %}
            avg({{ column }}) as {{ column }},
        {% endfor %}
        cast(arg_min(wind_direction_deg, slot) as double) as wind_direction_deg
    from readings
    group by turbine, hour_no
    having count(*) >= any_value(slots_per_hour)
)

select
    * exclude (hour_no, rated_power_kw),
    make_timestamp(cast(hour_no as bigint) * 3600000000) as hour_at
from {{ at_turbines('hours') }} as named
