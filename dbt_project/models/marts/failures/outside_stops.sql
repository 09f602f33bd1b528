-- One row per cause of forced outage that is no component. `fault_episode` leaves these stops out.
select
    outside.cause,
    count(*) as events,
    count(distinct stops.turbine) as turbines,
    sum(stops.forced_outage_h) as forced_outage_h,
    sum(stops.lost_energy_mwh) as lost_energy_mwh,
    sum(stops.lost_energy_unknown_h) as lost_energy_unknown_h
from {{ ref('int_outside_stops') }} as outside
inner join {{ ref('downtime_catalogue') }} as stops on outside.event_id = stops.event_id
group by outside.cause
