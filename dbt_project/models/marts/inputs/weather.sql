-- One row per hour with a reading.
select
    hour_at as time,
    wind_speed_ms,
    wave_height_m
from {{ ref('stg_weather') }}
