-- One row per hour of the forecast. The file that starts last stands where it has a value, so wind and waves may
-- come apart.
with ranked as (
    select
        *,
        [epoch(file_from), file_no, coalesce(wind_speed_ms, wave_height_m)] as newness
    from {{ ref('stg_forecast') }}
)

select
    hour_at,
    arg_max(wind_speed_ms, newness) as wind_speed_ms,
    arg_max_null(wind_height_m, newness) filter (where wind_speed_ms is not null) as wind_height_m,
    arg_max(wave_height_m, newness) as wave_height_m,
    max(file_from) as file_from
from ranked
group by hour_at
