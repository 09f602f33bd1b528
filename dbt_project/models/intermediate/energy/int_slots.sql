-- One row per turbine and slot with SCADA. `metered_s` is how much of the slot has a power reading.
select
    scada.turbine,
    {{ slot_of('scada.started_at + to_seconds(scada.interval_s // 2)') }} as slot,
    sum(scada.power_kw * scada.interval_s) / sum(if(scada.power_kw is null, null, scada.interval_s))
    / any_value(turbines.rated_power_kw) as power_share,
    least(sum(if(scada.power_kw is null, 0, scada.interval_s)), any_value(grid.slot_s)) as metered_s,
    avg(scada.wind_speed_ms) as wind_speed_ms
from {{ ref('stg_scada') }} as scada
inner join {{ ref('stg_turbines') }} as turbines on scada.turbine = turbines.turbine
cross join {{ ref('int_slot_grid') }} as grid
where turbines.commissioned_at is null or scada.started_at >= turbines.commissioned_at
group by scada.turbine, slot
