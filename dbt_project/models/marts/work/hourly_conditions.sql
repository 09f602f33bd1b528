-- One row per hour of the farm's data: its waves, and the share of rated power that a running turbine makes.
with hours as (
    select unnest(range(date_trunc('hour', data_from), as_of, to_hours(1))) as hour_at from {{ ref('data_span') }}
),

measured as (
    select
        date_trunc('hour', {{ slot_start('by_slot.slot') }}) as hour_at,
        avg(by_slot.mean_share) as power_share
    from {{ ref('int_farm_slots') }} as by_slot
    cross join {{ ref('int_slot_grid') }} as grid
    group by all
),

curve as (
    select
        wind_speed_ms,
        avg(greatest(power_share, 0)) as power_share
    from {{ ref('power_curves') }}
    where method = 'farm_weather_curve'
    group by wind_speed_ms
)

select
    hours.hour_at,
    weather.wind_speed_ms,
    weather.wave_height_m,
    coalesce(measured.power_share, curve.power_share) as potential_share
from hours
left join {{ ref('stg_weather') }} as weather on hours.hour_at = weather.hour_at
left join measured on hours.hour_at = measured.hour_at
left join curve on {{ wind_bin('weather.wind_speed_ms') }} = curve.wind_speed_ms
where (select count(waves.wave_height_m) > 0 from {{ ref('stg_weather') }} as waves)
