-- One row per stop that a turbine's own fault began, with the code that names it.
select
    stops.turbine,
    stops.started_at,
    stops.duration_h,
    stops.code,
    stops.message,
    stops.assembly,
    stops.material_cost
from {{ ref('int_explained_stops') }} as stops
anti join {{ ref('int_outside_stops') }} as outside on stops.event_id = outside.event_id
where
    coalesce(stops.code, stops.message) is not null and stops.began_as is distinct from 'scheduled'
    and (stops.forced_outage_h > 0 or {{ is_technical_down('stops.iec_category') }})
