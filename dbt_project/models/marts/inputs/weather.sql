-- One row per hour with a reading.
select
    hour_at as time,
    measured_wind_ms as wind_speed_ms,
    wave_height_m,
    wind_height_m,
    wind_speed_ms as hub_wind_speed_ms
from {{ ref('stg_weather') }}
