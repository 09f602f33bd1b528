-- One row per turbine and averaging interval, from the sources that show downtime.
select
    scada.turbine,
    scada.time as started_at,
    scada.interval_s,
    scada.power_kw,
    scada.wind_speed_ms,
    {% for category in timed_categories().split() %}
        scada.{{ category }}_s,
    {% endfor %}
    scada.ready_s
from {{ source('raw', 'scada') }} as scada
semi join {{ source('raw', 'scada_files') }} as files on scada.file_no = files.file_no and files.shows_downtime
