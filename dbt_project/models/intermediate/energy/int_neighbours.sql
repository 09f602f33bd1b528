-- One row per turbine and each of its four nearest.
with pairs as (
    select
        own.turbine,
        other.turbine as neighbour,
        111.195 * sqrt(
            pow(other.latitude - own.latitude, 2)
            + pow((other.longitude - own.longitude) * cos(radians(own.latitude)), 2)
        ) as distance_km
    from {{ ref('stg_turbines') }} as own
    inner join {{ ref('stg_turbines') }} as other on own.turbine <> other.turbine
)

select
    *,
    row_number() over (partition by turbine order by round(distance_km, 6), neighbour) as nearness
from pairs
where distance_km is not null
qualify nearness <= 4
