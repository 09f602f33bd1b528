-- One row per turbine, with the first and last time at which it was observed.
with observed as (
    select
        turbine,
        min(started_at) as observed_from,
        max(ended_at) as observed_to
    from {{ ref('int_observed_stretches') }}
    group by turbine
)

select
    turbines.*,
    observed.observed_from,
    observed.observed_to
from {{ ref('stg_turbines') }} as turbines
left join observed on turbines.turbine = observed.turbine
