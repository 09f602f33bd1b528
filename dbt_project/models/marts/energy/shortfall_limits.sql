-- One row per turbine: the smallest lasting shortfall that stands out from its own scatter.
-- The scatter comes from days a week apart, so a long shortfall does not widen it. Three weeks hold about four spells
-- of weather, which makes twice a day's deviation four standard errors.
-- It is null with too few days on which the turbine has wind readings and another turbine to compare with.
{% set least_days = 42 %}
{% set least_shortfall = 0.03 %}
{% set deviation_per_median_step = 1.048 %}

with steps as (
    select
        turbine,
        day,
        abs(by_sisters - lag(by_sisters, 7) over (partition by turbine order by day)) as step
    from {{ ref('int_compared_days') }}
)

select
    turbines.turbine,
    count(steps.day) as compared_days,
    case
        when compared_days >= {{ least_days }}
            then greatest(2 * {{ deviation_per_median_step }} * median(steps.step), {{ least_shortfall }})
    end as smallest_shortfall
from {{ ref('stg_turbines') }} as turbines
left join steps on turbines.turbine = steps.turbine
group by turbines.turbine
