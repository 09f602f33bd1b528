-- One row per hour of the forecast. The file that starts last stands where it has a value, so wind and waves may
-- come apart.
with ranked as (
    select
        *,
        measure = 'wind_speed_ms' as is_wind,
        [epoch(file_from), file_no, reading] as newness
    from {{ ref('stg_forecast') }}
)

select
    hour_at,
    arg_max(reading, newness) filter (where is_wind) as wind_speed_ms,
    arg_max_null(height_m, newness) filter (where is_wind) as wind_height_m,
    arg_max(reading, newness) filter (where not is_wind) as wave_height_m,
    max(file_from) as file_from,
    arg_max(hub_reading, newness) filter (where is_wind) as hub_wind_speed_ms
from ranked
group by hour_at
