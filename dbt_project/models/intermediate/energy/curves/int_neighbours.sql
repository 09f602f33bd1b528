-- One row per turbine and each of its nearest.
{% set km_per_degree = 111.195 %}

with pairs as (
    select
        one.turbine,
        other.turbine as neighbour,
        {{ km_per_degree }} * sqrt(
            pow(other.latitude - one.latitude, 2)
            + pow((other.longitude - one.longitude) * cos(radians(one.latitude)), 2)
        ) as distance_km
    from {{ ref('stg_turbines') }} as one
    inner join {{ ref('stg_turbines') }} as other on one.turbine <> other.turbine
)

select
    *,
    row_number() over (partition by turbine order by round(distance_km, 6), neighbour) as nearness
from pairs
where distance_km is not null
qualify nearness <= {{ var('nearest_neighbours') }}
