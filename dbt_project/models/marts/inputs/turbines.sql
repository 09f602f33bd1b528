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
    turbines.* exclude (decommissioned_on),  -- noqa: RF02
    observed.observed_from,
    observed.observed_to,
    turbines.decommissioned_on,
    coalesce(machines.ended_at > span.as_of, true) as is_in_service
from {{ ref('stg_turbines') }} as turbines
inner join {{ ref('stg_machines') }} as machines on turbines.turbine = machines.machine
cross join {{ ref('data_span') }} as span
left join observed on turbines.turbine = observed.turbine
