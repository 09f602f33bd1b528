-- One row per turbine and hour: its conditions, and the mean, least and most of each signal that `components` names.
-- A signal's mean is over the readings in which the turbine produced.
{{ by_period('int_scada_digests') }}

with readings as (
    select
        scada.*,
        date_trunc('hour', scada.time) as hour_at,
        scada.power_kw / turbines.rated_power_kw as power_share
    from {{ source('raw', 'scada') }} as scada
    inner join {{ ref('stg_turbines') }} as turbines on scada.turbine = turbines.turbine
    where exists (select 1 from {{ source('raw', 'signals') }}) and scada.time >= {{ first_period_at() }}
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
    {% for column, _, _, _ in watched_signals() %}
        avg(if(power_share > 0.01, {{ column }}, null)) as {{ column }}_mean,
        min({{ column }}) as {{ column }}_least,
        max({{ column }}) as {{ column }}_most,
    {% endfor %}
    {{ period_of('hour_at') }} as period
from readings
group by turbine, hour_at
