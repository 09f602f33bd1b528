-- One row per turbine.
select
    turbines.turbine,
    turbines.rated_power_kw,
    turbines.latitude,
    turbines.longitude,
    turbines.commissioned_on,
    {{ to_utc('turbines.commissioned_on', 'settings.timezone') }} as commissioned_at,
    turbines."row" as turbine_row,  -- noqa: RF06
    turbines.water_depth_m,
    turbines.tidal_restriction,
    turbines.distance_to_port_km
from {{ source('raw', 'turbines') }} as turbines
cross join {{ source('raw', 'settings') }} as settings
