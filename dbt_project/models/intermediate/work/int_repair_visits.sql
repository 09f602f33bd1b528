-- One row per visit of a repair that a night shift could change: a finished one that needs no jack-up, whose stop
-- technical availability counts. A visit of unknown length takes the farm's median.
-- An order's times do not say in which hours the work was done, so they give no visit here.
with visits as (
    select
        visits.*,
        events.turbine,
        events.started_at as failed_at,
        events.ended_at as restarted_at,
        to_seconds(median(if(visits.has_length, date_diff('second', visits.started_at, visits.ended_at), null)) over ())
            as usual_length
    from {{ ref('int_event_visits') }} as visits
    inner join {{ ref('downtime_catalogue') }} as events on visits.event_id = events.event_id
    where
        events.maintenance_type = 'corrective' and not events.has_jack_up and not events.is_open
        and events.iec_category in ('forced_outage', 'planned_corrective_action', 'unclassified')
        and visits.evidence <> 'work_orders'
)

select
    event_id,
    turbine,
    failed_at,
    restarted_at,
    greatest(coalesce(started_at, ended_at - usual_length), failed_at) as work_from,
    least(coalesce(ended_at, started_at + usual_length), restarted_at) as work_to,
    technicians
from visits
where usual_length is not null and work_to > work_from
