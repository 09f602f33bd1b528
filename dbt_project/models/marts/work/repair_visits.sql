-- One row per visit of a repair that a night shift could change: a finished one that needs no jack-up, whose stop
-- technical availability counts. A visit of unknown length takes the farm's median.
-- An order's times do not say in which hours the work was done, so they give no visit here.
with visits as (
    select
        visits.*,
        stops.turbine,
        stops.started_at as failed_at,
        stops.ended_at as restarted_at,
        to_seconds(median(if(visits.has_length, date_diff('second', visits.started_at, visits.ended_at), null)) over ())
            as usual_length
    from {{ ref('int_stop_visits') }} as visits
    inner join {{ ref('int_explained_stops') }} as stops on visits.event_id = stops.event_id
    where
        stops.maintenance_type = 'corrective' and not stops.has_jack_up and not stops.is_open
        and {{ is_technical_down('stops.iec_category') }}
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
