-- One row per turbine and averaging interval, with the watched signals. Sources that show no downtime are in it too.
select
    turbine,
    time as started_at,
    interval_s,
    power_kw,
    rotor_speed_rpm,
    ambient_temp_c,
    columns('^(wind_speed_ms|signal_[0-9]+)$')  -- noqa: AL03
from {{ source('raw', 'scada') }}
