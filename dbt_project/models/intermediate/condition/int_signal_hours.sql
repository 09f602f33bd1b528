-- One row per turbine and hour: its conditions, and the mean, least and most of each signal that `components` names.
-- A signal's mean is over the readings in which the turbine produced.
{{ by_period('int_scada_digests') }}

with readings as (
    select
        scada.*,
        date_trunc('hour', scada.started_at) as hour_at,
        scada.power_kw / machines.rated_power_kw as power_share
    from {{ ref('stg_signal_readings') }} as scada
    {{ join_machine('scada.turbine', 'scada.started_at') }}
    where exists (select 1 from {{ ref('stg_signals') }}) and scada.started_at >= {{ first_period_at() }}
)

select
    turbine,
    hour_at,
    least(sum(interval_s), 3600) / 3600 as reported_h,
    least(sum(if(power_share > {{ var('sure_power_share') }}, interval_s, 0)), 3600) / 3600 as producing_h,
    avg(if(power_share < 0, 0, power_share)) as hour_share,
    avg(power_share) filter (where power_share > {{ var('sure_power_share') }}) as power_share,
    avg(rotor_speed_rpm) filter (where power_share > {{ var('sure_power_share') }}) as rotor_speed_rpm,
    avg(ambient_temp_c) as ambient_temp_c,
    {% for column, _, _, _ in watched_signals() %}
        avg(if(power_share > {{ var('sure_power_share') }}, {{ column }}, null)) as {{ column }}_mean,
        min({{ column }}) as {{ column }}_least,
        max({{ column }}) as {{ column }}_most,
    {% endfor %}
    {{ period_of('hour_at') }} as period
from readings
group by turbine, hour_at
