-- One row per turbine and line that predicts its power: from a neighbour, or (with no neighbour) from the others' mean.
-- Powers are shares of rated power, in slots where both sides produce and neither has a stop.
-- Of a long record every few slots are taken, 30,000 at least, which fix a line as well as all would.
with producing as (
    select * from {{ ref('int_running_slots') }}
    where
        is_producing
        and slot % (select greatest(count(*) // 30000, 1) from {{ ref('int_farm_slots') }}) = 0
),

pairs as (
    select
        own.turbine,
        neighbours.neighbour,
        neighbours.nearness,
        own.power_share as own_share,
        other.power_share as other_share
    from producing as own
    inner join {{ ref('int_neighbours') }} as neighbours on own.turbine = neighbours.turbine
    inner join producing as other on neighbours.neighbour = other.turbine and own.slot = other.slot
    union all by name
    select
        own.turbine,
        own.power_share as own_share,
        (farm.total_share - own.power_share) / (farm.producing - 1) as other_share
    from producing as own
    inner join {{ ref('int_farm_slots') }} as farm on own.slot = farm.slot and farm.producing > 1
),

fitted as (
    select
        turbine,
        neighbour,
        nearness,
        count(*) as slots,
        avg(own_share) as own_mean,
        avg(other_share) as other_mean,
        var_pop(own_share) as own_variance,
        var_pop(other_share) as other_variance,
        covar_pop(own_share, other_share) as covariance
    from pairs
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
    slots >= 18 and r_squared >= 0.5 and slope > 0 as is_used
from sloped
