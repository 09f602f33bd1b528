-- One row per turbine and slot in which it was stopped: what it could have made, by the best method that has data.
with lines as (
    select * from {{ ref('neighbour_regressions') }}
    where is_used
),

curves as (
    select * from {{ ref('power_curves') }}
),

-- A frozen reading says nothing of what the turbine made, or of its wind.
frozen as (
    select
        spans.turbine,
        unnest(range({{ slot_of('spans.started_at') }}, {{ slot_of('spans.ended_at') }})) as slot
    from {{ ref('int_running_spans') }} as spans
    cross join {{ ref('int_slot_grid') }} as grid
    where spans.sign = 'frozen'
),

readings as (
    select
        readings.* replace (
            if(frozen.slot is null, readings.actual_share, null) as actual_share,
            if(frozen.slot is null, readings.wind_speed_ms, null) as wind_speed_ms
        )
    from {{ ref('int_stop_readings') }} as readings
    left join frozen on readings.turbine = frozen.turbine and readings.slot = frozen.slot
),

estimates as (
    select
        stopped.turbine,
        stopped.slot,
        stopped.actual_share,
        coalesce(
            {% for nearness in range(1, 5) %}
                line_{{ nearness }}.intercept + line_{{ nearness }}.slope * stopped.share_{{ nearness }}
                {{ ',' if not loop.last }}
            {% endfor %}
        ) as by_neighbour,
        farm_line.intercept + farm_line.slope * farm.total_share / nullif(farm.producing, 0) as by_farm_mean,
        own_curve.power_share as by_power_curve,
        weather_curve.power_share as by_weather_curve,
        farm_curve.power_share as by_farm_weather_curve
    from readings as stopped
    cross join {{ ref('int_slot_grid') }} as grid
    {% for nearness in range(1, 5) %}
        left join lines as line_{{ nearness }}
            on stopped.turbine = line_{{ nearness }}.turbine and line_{{ nearness }}.nearness = {{ nearness }}
    {% endfor %}
    left join lines as farm_line on stopped.turbine = farm_line.turbine and farm_line.neighbour is null
    left join {{ ref('int_farm_slots') }} as farm on stopped.slot = farm.slot
    left join {{ ref('stg_weather') }} as weather
        on date_trunc('hour', {{ slot_start('stopped.slot') }}) = weather.hour_at
    left join curves as own_curve
        on
            stopped.turbine = own_curve.turbine and own_curve.method = 'power_curve'
            and {{ wind_bin('stopped.wind_speed_ms') }} = own_curve.wind_speed_ms
    left join curves as weather_curve
        on
            stopped.turbine = weather_curve.turbine and weather_curve.method = 'weather_curve'
            and {{ wind_bin('weather.wind_speed_ms') }} = weather_curve.wind_speed_ms
    left join curves as farm_curve
        on
            stopped.turbine = farm_curve.turbine and farm_curve.method = 'farm_weather_curve'
            and {{ wind_bin('weather.wind_speed_ms') }} = farm_curve.wind_speed_ms
)

select
    turbine,
    slot,
    actual_share,
    case
        when by_neighbour is not null then 'neighbour'
        when by_farm_mean is not null then 'farm_mean'
        when by_power_curve is not null then 'power_curve'
        when by_weather_curve is not null then 'weather_curve'
        when by_farm_weather_curve is not null then 'farm_weather_curve'
        else 'unknown'
    end as method,
    coalesce(by_neighbour, by_farm_mean, by_power_curve, by_weather_curve, by_farm_weather_curve) as potential_share
from estimates
