-- One row per turbine and method that estimated its potential power.
select
    turbine,
    method,
    sum(duration_h) as duration_h,
    sum(lost_energy_mwh) as lost_energy_mwh,
    sum(lost_revenue) as lost_revenue
from {{ ref('int_lost_energy') }}
group by turbine, method
