-- One row per task that was done, and per visit with no task, that belongs to no downtime event.
-- Where `is_observed` is false there is no data on the turbine at that time, so it may have stopped.
with loose as (
    select
        visits.turbine,
        links.task_id,
        min(coalesce(visits.started_at, visits.ended_at)) as started_at,
        max(coalesce(visits.ended_at, visits.started_at)) as ended_at,
        count(*) as visits,
        sum(visits.duration_h) as active_repair_h
    from {{ ref('visits') }} as visits
    left join {{ ref('int_visit_tasks') }} as links on visits.visit_id = links.visit_id
    group by visits.turbine, links.task_id, if(links.task_id is null, visits.visit_id, null)
    having count(visits.event_id) = 0
)

select
    loose.started_at,
    loose.ended_at,
    loose.turbine,
    tasks.work_order,
    coalesce(tasks.kind, 'unknown') as maintenance_type,
    tasks.procedure,
    tasks.description,
    tasks.assembly,
    tasks.material_cost,
    loose.visits,
    loose.active_repair_h,
    coalesce(loose.started_at < timeline.ended_at and timeline.iec_category <> 'information_unavailable', false)
        as is_observed
from loose
left join {{ ref('int_tasks') }} as tasks on loose.task_id = tasks.task_id
asof left join {{ ref('int_timeline') }} as timeline
    on loose.turbine = timeline.turbine and loose.started_at >= timeline.started_at
