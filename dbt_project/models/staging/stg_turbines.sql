-- One row per turbine, as it last stood.
select
    machines.turbine,
    machines.rated_power_kw,
    machines.latitude,
    machines.longitude,
    machines.first_day as commissioned_on,
    if(machines.first_day is null, null, machines.started_at) as commissioned_at,
    machines."row" as turbine_row,  -- noqa: RF06
    machines.water_depth_m,
    machines.tidal_restriction,
    machines.distance_to_port_km,
    machines.decommissioned_on
from {{ ref('stg_machines') }} as machines
where machines.is_last
