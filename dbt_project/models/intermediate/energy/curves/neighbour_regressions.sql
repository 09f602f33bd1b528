-- One row per turbine and line that predicts its power: from a neighbour, or (with no neighbour) from the others' mean.
-- The periods' moments are pooled about their common means.
{% set least_slots = 18 %}
{% set least_r_squared = 0.5 %}

with settled as (
    {{ settled_periods(ref('int_neighbour_moments')) }}
),

centred as (
    select
        *,
        own_mean - sum(slots * own_mean) over pair / sum(slots) over pair as own_offset,
        other_mean - sum(slots * other_mean) over pair / sum(slots) over pair as other_offset
    from settled
    window pair as (partition by turbine, neighbour)
),

fitted as (
    select
        turbine,
        neighbour,
        nearness,
        cast(sum(slots) as bigint) as slots,
        {{ weighted_mean('own_mean', 'slots') }} as own_mean,
        {{ weighted_mean('other_mean', 'slots') }} as other_mean,
        {{ weighted_mean('(own_variance + own_offset * own_offset)', 'slots') }} as own_variance,
        {{ weighted_mean('(other_variance + other_offset * other_offset)', 'slots') }} as other_variance,
        {{ weighted_mean('(covariance + own_offset * other_offset)', 'slots') }} as covariance
    from centred
    group by turbine, neighbour, nearness
),

-- A reference that never varies gives no slope, so the line goes through the origin.
sloped as (
    select
        *,
        if(other_variance > 1e-12, covariance / other_variance, own_mean / other_mean) as slope,
        if(own_variance > 1e-12, covariance * covariance / greatest(other_variance, 1e-12) / own_variance, 1)
            as r_squared
    from fitted
)

select
    turbine,
    neighbour,
    nearness,
    slots,
    own_mean - slope * other_mean as intercept,
    slope,
    r_squared,
    slots >= {{ least_slots }} and r_squared >= {{ least_r_squared }} and slope > 0 as is_used
from sloped
