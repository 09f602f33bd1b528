-- One row per task that was done, and per visit with no task, that belongs to no stop.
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
    loose.is_observed
from {{ ref('int_loose_work') }} as loose
left join {{ ref('int_tasks') }} as tasks on loose.task_id = tasks.task_id
