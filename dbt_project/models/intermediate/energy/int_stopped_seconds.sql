-- One row per turbine and slot in which it was stopped.
select
    turbine,
    slot,
    cast(sum(stopped_s) as integer) as stopped_s
from {{ ref('int_stopped_slots') }}
group by turbine, slot
