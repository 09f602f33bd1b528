-- One row per hour. Each source is averaged first, so one that reports more often weighs no more than the others.
-- `wind_speed_ms` is at the hub's height, and `measured_wind_ms` at `wind_height_m`. Where sources differ in
-- height, both are at the hub's.
with spread as (
    {{ weather_hours(source('raw', 'weather'), by='source_no') }}
),

by_source as (
    select
        hour_at,
        max(height_m) as wind_height_m,
        avg(hub_reading) filter (where measure = 'wind_speed_ms') as wind_speed_ms,
        avg(reading) filter (where measure = 'wind_speed_ms') as measured_wind_ms,
        avg(reading) filter (where measure = 'wave_height_m') as wave_height_m
    from spread
    group by source_no, hour_at
),

hours as (
    select
        hour_at,
        avg(wind_speed_ms) as wind_speed_ms,
        avg(measured_wind_ms) as measured_wind_ms,
        avg(wave_height_m) as wave_height_m,
        list(distinct wind_height_m) filter (where wind_speed_ms is not null) as heights_m
    from by_source
    group by hour_at
)

select
    hour_at,
    wind_speed_ms,
    wave_height_m,
    if(len(heights_m) = 1, measured_wind_ms, wind_speed_ms) as measured_wind_ms,
    if(len(heights_m) = 1, heights_m[1], null) as wind_height_m
from hours
