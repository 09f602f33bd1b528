-- One row per turbine and slot in which it was absent or held back: what it could have made by each method, and by
-- the first in the settings' order that has data.
{% set nearnesses = range(1, var('nearest_neighbours') | int + 1) %}

with lines as (
    select * from {{ ref('neighbour_regressions') }}
    where is_used
),

curves as (
    select * from {{ ref('power_curves') }}
),

with_temperature as (
    select * from ({{ settled_periods(ref('int_sound_sums')) }})
    where ambient_temp_c is not null
),

density_curves as (
    select
        *,
        max(power_share) over (partition by turbine) as top_share
    from ({{ sloped_curve('with_temperature') }})
),

estimates as (
    select
        absent.turbine,
        absent.slot,
        absent.actual_share,
        stopped.stopped_s,
        coalesce(
            {% for nearness in nearnesses %}
                line_{{ nearness }}.intercept + line_{{ nearness }}.slope * absent.share_{{ nearness }}
                {{ ',' if not loop.last }}
            {% endfor %}
        ) as by_neighbour,
        farm_line.intercept + farm_line.slope * farm.total_share / nullif(farm.producing, 0) as by_farm_mean,
        case
            when absent.ambient_temp_c is not null and density_curve.turbine is not null
                then least({{ on_curve('density_curve', 'absent') }}, density_curve.top_share)
        end as by_density_curve,
        own_curve.power_share as by_power_curve,
        weather_curve.power_share as by_weather_curve,
        farm_curve.power_share as by_farm_weather_curve
    from {{ ref('int_absent_readings') }} as absent
    cross join {{ ref('int_slot_grid') }} as grid
    left join {{ ref('int_stopped_seconds') }} as stopped
        on absent.turbine = stopped.turbine and absent.slot = stopped.slot
    {% for nearness in nearnesses %}
        left join lines as line_{{ nearness }}
            on absent.turbine = line_{{ nearness }}.turbine and line_{{ nearness }}.nearness = {{ nearness }}
    {% endfor %}
    left join lines as farm_line on absent.turbine = farm_line.turbine and farm_line.neighbour is null
    left join {{ ref('int_farm_slots') }} as farm on absent.slot = farm.slot
    left join {{ ref('stg_weather') }} as weather
        on date_trunc('hour', {{ slot_start('absent.slot') }}) = weather.hour_at
    left join density_curves as density_curve
        on absent.turbine = density_curve.turbine and {{ wind_bin('absent.wind_speed_ms') }} = density_curve.wind_bin_ms
    left join curves as own_curve
        on
            absent.turbine = own_curve.turbine and own_curve.method = 'power_curve'
            and {{ wind_bin('absent.wind_speed_ms') }} = own_curve.wind_speed_ms
    left join curves as weather_curve
        on
            absent.turbine = weather_curve.turbine and weather_curve.method = 'weather_curve'
            and {{ wind_bin('weather.wind_speed_ms') }} = weather_curve.wind_speed_ms
    left join curves as farm_curve
        on
            absent.turbine = farm_curve.turbine and farm_curve.method = 'farm_weather_curve'
            and {{ wind_bin('weather.wind_speed_ms') }} = farm_curve.wind_speed_ms
),

ranks as (
    select
        {% for method in potential_methods() %}
            list_position(lost_energy_methods, '{{ method }}') as {{ method }},
        {% endfor %}
        lost_energy_methods
    from {{ ref('stg_settings') }}
),

ranked as (
    select
        estimates.*,
        least(
            {% for method in potential_methods() %}
                if(estimates.by_{{ method }} is null, null, ranks.{{ method }}){{ ',' if not loop.last }}
            {% endfor %}
        ) as first_rank
    from estimates
    cross join ranks
)

select
    ranked.* exclude (first_rank),  -- noqa: RF02
    case ranked.first_rank
        {% for method in potential_methods() %}
            when ranks.{{ method }} then '{{ method }}'
        {% endfor %}
        else 'unknown'
    end as method,
    case ranked.first_rank
        {% for method in potential_methods() %}
            when ranks.{{ method }} then ranked.by_{{ method }}
        {% endfor %}
    end as potential_share
from ranked
cross join ranks
