-- One row per hour. Each source is averaged first, so one that reports more often weighs no more than the others.
with spread as (
    select
        source_no,
        wind_speed_ms,
        wave_height_m,
        date_trunc('hour', time) + to_hours(unnest(range(greatest(interval_s // 3600, 1)))) as hour_at
    from {{ source('raw', 'weather') }}
),

by_source as (
    select
        hour_at,
        avg(wind_speed_ms) as wind_speed_ms,
        avg(wave_height_m) as wave_height_m
    from spread
    group by source_no, hour_at
)

select
    hour_at,
    avg(wind_speed_ms) as wind_speed_ms,
    avg(wave_height_m) as wave_height_m
from by_source
group by hour_at
