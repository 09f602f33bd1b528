-- One row per turbine, kind of running loss and cell of wind speed and power: where its held slots lie beside its
-- curve.
-- Underperformance has one row for each wind speed, with its mean power.
{% set cells_per_rated = 20 %}

select
    restrained.turbine,
    restrained.loss,
    avg(readings.wind_speed_ms) as wind_speed_ms,
    avg(restrained.power_share) as power_share,
    count(*) as slots
from {{ ref('int_restrained_slots') }} as restrained
inner join {{ ref('int_absent_readings') }} as readings
    on restrained.turbine = readings.turbine and restrained.slot = readings.slot
where readings.wind_speed_ms is not null
group by
    restrained.turbine, restrained.loss, round(readings.wind_speed_ms),
    if(restrained.loss = 'underperformance', 0, round({{ cells_per_rated }} * restrained.power_share))
