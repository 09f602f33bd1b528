-- One row per turbine: the smallest lasting shortfall that stands out from its own scatter.
-- It is null with too few days on which the turbine has wind readings and another turbine to compare with.
select
    turbines.turbine,
    count(days.day) as compared_days,
    any_value(days.smallest_shortfall) as smallest_shortfall
from {{ ref('stg_turbines') }} as turbines
left join {{ ref('int_compared_days') }} as days on turbines.turbine = days.turbine
group by turbines.turbine
