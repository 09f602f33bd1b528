-- One row per span in which a turbine's power kept pace with the others', but not with its own wind readings.
select
    turbine,
    first_day,
    last_day,
    shortfall,
    is_standing
from {{ ref('int_weak_spans') }}
where not is_loss
