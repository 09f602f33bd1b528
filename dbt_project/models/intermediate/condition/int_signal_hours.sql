-- One row per turbine and hour: its conditions, and one summary for each signal that `components` names.
-- A summary's `mean` is over the readings in which the turbine produced. `wind_speed_ms` is among the columns summed up
-- only so that there is always one.
{{ config(materialized='view') }}

with readings as (
    select
        scada.*,
        date_trunc('hour', scada.time) as hour_at,
        scada.power_kw / turbines.rated_power_kw as power_share
    from {{ source('raw', 'scada') }} as scada
    inner join {{ ref('stg_turbines') }} as turbines on scada.turbine = turbines.turbine
    where exists (select 1 from {{ source('raw', 'signals') }})
)

select
    turbine,
    hour_at,
    least(sum(interval_s), 3600) / 3600 as reported_h,
    least(sum(if(power_share > 0.01, interval_s, 0)), 3600) / 3600 as producing_h,
    avg(greatest(power_share, 0)) as hour_share,
    avg(power_share) filter (where power_share > 0.01) as power_share,
    avg(rotor_speed_rpm) filter (where power_share > 0.01) as rotor_speed_rpm,
    avg(ambient_temp_c) as ambient_temp_c,
    struct_pack(
        mean := avg(if(power_share > 0.01, columns('^(signal_.*|wind_speed_ms)$'), null)),
        least := min(columns('^(signal_.*|wind_speed_ms)$')),
        most := max(columns('^(signal_.*|wind_speed_ms)$'))
    )
from readings
group by turbine, hour_at
