-- One row per long stop with no visit, while work was being recorded. Weather, grid and requested stops need none.
select
    events.event_id,
    events.turbine,
    events.started_at,
    events.ended_at,
    events.duration_h,
    events.iec_category,
    events.message,
    events.lost_energy_mwh,
    events.lost_energy_unknown_h
from {{ ref('downtime_catalogue') }} as events
cross join {{ source('raw', 'settings') }} as settings
where
    events.visits = 0 and events.duration_h >= settings.long_stop_h
    and events.iec_category in ('unclassified', 'forced_outage', 'planned_corrective_action', 'scheduled_maintenance')
