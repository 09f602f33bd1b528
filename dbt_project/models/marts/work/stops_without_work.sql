-- One row per long stop with no visit, while work was being recorded. Weather, grid and requested stops need none.
select
    stops.event_id,
    stops.turbine,
    stops.started_at,
    stops.ended_at,
    stops.duration_h,
    stops.iec_category,
    stops.message,
    stops.lost_energy_mwh,
    stops.lost_energy_unknown_h
from {{ ref('downtime_catalogue') }} as stops
cross join {{ ref('stg_settings') }} as settings
anti join {{ ref('int_visits') }} as visits
    on
        stops.turbine = visits.turbine and visits.evidence = 'log'
        and stops.started_at <= visits.from_at and stops.ended_at > visits.from_at
where
    stops.visits = 0 and stops.duration_h >= settings.long_stop_h
    and stops.iec_category in ('unclassified', 'forced_outage', 'planned_corrective_action', 'scheduled_maintenance')
