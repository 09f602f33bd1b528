-- One row per turbine and slot with SCADA. `metered_s` is how much of the slot has a power reading,
-- dropouts included.
{{ by_period('int_scada_digests') }}
{% set ready_share = 0.99 %}

with readings as not materialized (
    select
        scada.turbine,
        machines.machine,
        {{ slot_of('scada.started_at', plus_s='scada.interval_s // 2') }} as slot,
        {{ period_of(slot_start('slot')) }} as period,
        scada.power_kw / machines.rated_power_kw as power_share,
        if(scada.power_kw is null, 0, scada.interval_s) as metered_s,
        date_diff('second', {{ slot_start('slot') }}, if(metered_s > 0, scada.started_at, null)) as metered_from_s,
        scada.interval_s,
        scada.wind_speed_ms,
        scada.setpoint_kw / machines.rated_power_kw as setpoint_share,
        scada.ambient_temp_c,
        cast(scada.pitch_deg as float) as pitch_deg,
        cast(scada.rotor_speed_rpm as float) as rotor_speed_rpm,
        cast(scada.wind_direction_deg as float) as wind_direction_deg,
        scada.ready_s >= {{ ready_share }} * scada.interval_s as is_ready,
        grid.slot_s,
        grid.is_regular
    from {{ ref('stg_scada') }} as scada
    {{ join_machine('scada.turbine', 'scada.started_at') }}
    cross join {{ ref('int_slot_grid') }} as grid
    where scada.started_at >= {{ first_period_at(days_before=1) }}
),

gathered as (
    select
        turbine,
        slot,
        period,
        max(machine) as machine,
        sum(power_share * metered_s) / nullif(sum(metered_s), 0) as power_share,
        sum(metered_s) as read_s,
        min(metered_from_s) as first_s,
        max(metered_from_s + interval_s) as last_s,
        max(interval_s) as interval_s,
        any_value(slot_s) as slot_s,
        avg(wind_speed_ms) as wind_speed_ms,
        avg(setpoint_share) as setpoint_share,
        avg(ambient_temp_c) as ambient_temp_c,
        cast(avg(pitch_deg) as float) as pitch_deg,
        cast(avg(rotor_speed_rpm) as float) as rotor_speed_rpm,
        cast(degrees(atan2(avg(sin(radians(wind_direction_deg))), avg(cos(radians(wind_direction_deg))))) as float)
            as wind_direction_deg,
        bool_and(is_ready) as is_ready
    from readings
    where not is_regular
    group by turbine, slot, period
)

select
    turbine,
    machine,
    slot,
    period,
    power_share,
    metered_s,
    wind_speed_ms,
    setpoint_share,
    ambient_temp_c,
    pitch_deg,
    rotor_speed_rpm,
    wind_direction_deg,
    is_ready
from readings
where is_regular
union all
select
    turbine,
    machine,
    slot,
    period,
    power_share,
    cast(least(greatest(
        read_s,
        if({{ is_dropout('slot_s - last_s') }}, slot_s, last_s) - if({{ is_dropout('first_s') }}, 0, first_s)
    ), slot_s) as integer) as metered_s,
    wind_speed_ms,
    setpoint_share,
    ambient_temp_c,
    pitch_deg,
    rotor_speed_rpm,
    wind_direction_deg,
    is_ready
from gathered
