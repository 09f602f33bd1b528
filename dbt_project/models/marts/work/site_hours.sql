-- One row per past hour with wind or waves. The wind is the weather's if that covers half of the farm's data, else the
-- mean of the turbines' at_nacelles.
with weather as (
    select weather.*
    from {{ ref('stg_weather') }} as weather
    inner join {{ ref('data_span') }} as span on weather.hour_at < span.as_of
),

choice as (
    select
        2 * (
            select count(weather.wind_speed_ms) from weather
            where weather.hour_at >= span.data_from
        ) >= date_diff('hour', span.data_from, span.as_of) as has_weather_wind
    from {{ ref('data_span') }} as span
),

by_slot as (
    select
        slots.slot,
        avg(slots.wind_speed_ms) as wind_speed_ms
    from {{ ref('int_slots') }} as slots
    inner join choice on not choice.has_weather_wind
    group by slots.slot
),

at_nacelles as (
    select
        date_trunc('hour', {{ slot_start('by_slot.slot') }}) as hour_at,
        round(avg(by_slot.wind_speed_ms), 4) as wind_speed_ms
    from by_slot
    cross join {{ ref('int_slot_grid') }} as grid
    group by all
)

select
    coalesce(weather.hour_at, at_nacelles.hour_at) as hour_at,
    coalesce(at_nacelles.wind_speed_ms, weather.wind_speed_ms) as wind_speed_ms,
    weather.wave_height_m
from weather
full join at_nacelles on weather.hour_at = at_nacelles.hour_at
