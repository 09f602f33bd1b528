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
    from {{ ref('int_machines') }} as one
    inner join {{ ref('int_machines') }} as other
        on one.site <> other.site and one.started_at < other.ended_at and one.ended_at > other.started_at
)

select
    *,
    row_number() over (partition by turbine order by round(distance_km, 6), neighbour) as nearness
from pairs
where distance_km is not null
qualify nearness <= {{ var('nearest_neighbours') }}
