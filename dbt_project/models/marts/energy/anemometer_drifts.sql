-- One row per span in which a turbine's power kept pace with the others', but not with its own wind readings.
select
    turbine,
    first_day,
    last_day,
    shortfall,
    is_standing and machine = turbine as is_standing
from {{ at_turbines(ref('int_weak_spans')) }} as spans
where not is_loss
