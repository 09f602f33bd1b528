-- One row per slot in which a turbine produces.
select
    slot,
    count(*) as producing,
    sum(power_share) as total_share
from {{ ref('int_running_slots') }}
where is_producing
group by slot
