-- One row per reallocation that is applied, and turbine that it is about.
select reallocations.* replace (turbines.turbine as turbine)  -- noqa: AL09
from {{ ref('stg_reallocations') }} as reallocations
inner join {{ ref('stg_turbines') }} as turbines on coalesce(reallocations.turbine = turbines.turbine, true)
where not reallocations.is_in_conflict and reallocations.ended_at > reallocations.started_at
