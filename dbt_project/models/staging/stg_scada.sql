-- One row per turbine and averaging interval, from the sources that show downtime.
-- A cap of zero is a stop. So a turbine that is ready, has wind and is told to make nothing is shut down on request.
{% set shut_down_kw = 5 %}
{% set is_shut_down %}
    scada.setpoint_kw <= {{ shut_down_kw }} and scada.power_kw <= {{ shut_down_kw }}
    and scada.ready_s >= scada.interval_s
    and scada.wind_speed_ms >= (select settings.stop_wind_ms from {{ source('raw', 'settings') }} as settings)
{% endset %}

select
    scada.turbine,
    scada.time as started_at,
    scada.interval_s,
    scada.power_kw,
    scada.setpoint_kw,
    scada.wind_speed_ms,
    scada.wind_in_range_s,
    scada.ambient_temp_c,
    scada.pitch_deg,
    scada.rotor_speed_rpm,
    scada.wind_direction_deg,
    {% for category in timed_categories() if category != 'requested_shutdown' %}
        scada.{{ category }}_s,
    {% endfor %}
    if({{ is_shut_down }}, scada.interval_s, scada.requested_shutdown_s) as requested_shutdown_s,
    if({{ is_shut_down }}, 0, scada.ready_s) as ready_s
from {{ source('raw', 'scada') }} as scada
semi join {{ source('raw', 'scada_files') }} as files on scada.file_no = files.file_no and files.shows_downtime
