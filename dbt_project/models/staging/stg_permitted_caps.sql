-- One row per permitted cap and turbine.
select
    turbines.turbine,
    caps.* exclude (turbines)  -- noqa: RF02
from {{ source('raw', 'permitted_caps') }} as caps
inner join {{ ref('stg_turbines') }} as turbines
    on len(caps.turbines) = 0 or list_contains(caps.turbines, {{ squash('turbines.turbine') }})
