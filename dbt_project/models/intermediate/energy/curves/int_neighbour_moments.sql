-- One row per turbine, period and reference: a neighbour, or (with no neighbour) the others' mean.
-- Powers are shares of rated power, in slots where both sides produce and run free.
{{ by_period('int_absence_digests') }}

with fitted as (
    select farm.slot from {{ ref('int_farm_slots') }} as farm
    cross join {{ ref('int_slot_grid') }} as grid
    where farm.slot % grid.fit_every = 0
),

producing as materialized (
    select running.* from {{ ref('int_running_slots') }} as running
    semi join fitted on running.slot = fitted.slot
    where running.is_producing and running.period >= {{ first_period() }}
),

-- As lists, or the planner would first pair every turbine with every other in the slot.
neighbours as (
    select
        turbine,
        list(struct_pack(neighbour, nearness)) as nearest
    from {{ ref('int_neighbours') }}
    group by turbine
),

sought as (
    select
        producing.*,
        unnest(neighbours.nearest, recursive := true)  -- noqa: AL03
    from producing
    inner join neighbours on producing.turbine = neighbours.turbine
),

pairs as (
    select
        one.turbine,
        one.period,
        one.neighbour,
        one.nearness,
        one.power_share as own_share,
        other.power_share as other_share
    from sought as one
    inner join producing as other on one.neighbour = other.turbine and one.slot = other.slot
    union all by name
    select
        one.turbine,
        one.period,
        one.power_share as own_share,
        (farm.total_share - one.power_share) / (farm.producing - 1) as other_share
    from producing as one
    inner join {{ ref('int_farm_slots') }} as farm on one.slot = farm.slot and farm.producing > 1
)

select
    turbine,
    period,
    neighbour,
    nearness,
    count(*) as slots,
    avg(own_share) as own_mean,
    avg(other_share) as other_mean,
    var_pop(own_share) as own_variance,
    var_pop(other_share) as other_variance,
    covar_pop(own_share, other_share) as covariance
from pairs
group by turbine, period, neighbour, nearness
