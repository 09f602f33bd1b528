-- One row per visit, with the first stop that it belongs to.
with attached as (
    select
        visit_id,
        min(event_id) as event_id
    from {{ ref('int_stop_visits') }}
    group by visit_id
)

select
    visits.visit_id,
    visits.turbine,
    visits.started_at,
    visits.ended_at,
    if(visits.has_length, {{ hours('visits.started_at', 'visits.ended_at') }}, null) as duration_h,
    visits.technicians,
    visits.evidence,
    attached.event_id
from {{ ref('int_visits') }} as visits
left join attached on visits.visit_id = attached.visit_id
