-- One row per turbine, period and bin of the weather's wind speed, over the slots in which it ran free.
{{ by_period('int_absence_digests') }}

with slot_weather as (
    select
        farm.slot,
        {{ wind_bin('weather.wind_speed_ms') }} as wind_bin_ms
    from {{ ref('int_farm_slots') }} as farm
    cross join {{ ref('int_slot_grid') }} as grid
    inner join {{ ref('stg_weather') }} as weather
        on date_trunc('hour', {{ slot_start('farm.slot') }}) = weather.hour_at
    where weather.wind_speed_ms is not null
)

select
    running.turbine,
    running.period,
    slot_weather.wind_bin_ms,
    count(*) as running_slots,
    sum(running.power_share) as running_share
from {{ ref('int_running_slots') }} as running
inner join slot_weather on running.slot = slot_weather.slot
where running.period >= {{ first_period() }}
group by all
