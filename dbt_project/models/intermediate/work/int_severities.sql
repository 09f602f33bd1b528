-- One row per corrective intervention: the severity of its procedure, by that procedure's means (Anderson 2024, table
-- 3.1). One with no procedure is judged by itself.
with repairs as (
    select
        work.*,
        {{ hours('events.started_at', 'events.ended_at') }} / 24 as down_days
    from {{ ref('int_event_work') }} as work
    inner join {{ ref('int_downtime_events') }} as events on work.event_id = events.event_id
    where work.maintenance_type = 'corrective'
)

select
    event_id,
    case
        when
            avg(down_days) over alike > 15 or avg(technicians) over alike > 6 or avg(visit_days) over alike > 7
            or avg(if(has_jack_up, 1, 0)) over alike >= 0.5
            then 'replacement'
        when avg(down_days) over alike > 7 or avg(technicians) over alike > 3 or avg(visit_days) over alike > 1
            then 'major'
        else 'minor'
    end as severity,
    case
        when material_cost > 10000 then 'replacement'
        when material_cost >= 1000 then 'major'
        when material_cost >= 0 then 'minor'
    end as severity_by_cost
from repairs
window alike as (partition by {{ squash('procedure') }}, if(procedure is null, event_id, 0))
