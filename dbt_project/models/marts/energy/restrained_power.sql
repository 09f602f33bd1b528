-- One row per turbine, kind of running loss and cell of wind speed and power: where its held slots lie beside its
-- curve.
-- Underperformance has one row for each wind speed, with its mean power.
{% set cells_per_rated = 20 %}

select
    restrained.turbine,
    restrained.loss,
    avg(restrained.wind_speed_ms) as wind_speed_ms,
    avg(restrained.power_share) as power_share,
    count(*) as slots
from {{ ref('int_restrained_slots') }} as restrained
where restrained.wind_speed_ms is not null
group by
    restrained.turbine, restrained.loss, round(restrained.wind_speed_ms),
    if(restrained.loss = 'underperformance', 0, round({{ cells_per_rated }} * restrained.power_share))
