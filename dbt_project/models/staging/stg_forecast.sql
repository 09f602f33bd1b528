-- One row per forecast file and hour. `file_from` is the first time in that file: a forecast does not say when it was
-- issued.
select
    file_no,
    wind_speed_ms,
    wind_height_m,
    wave_height_m,
    min(time) over (partition by file_no) as file_from,
    date_trunc('hour', time) + to_hours(unnest(range(greatest(interval_s // 3600, 1)))) as hour_at
from {{ source('raw', 'forecast') }}
