-- One row per stop and task done in it, with its kind. `is_confirmed` needs a visit with both its ends.
-- Where no work order can speak (the site has none, or the visit is known only from the log), the stop has one row with
-- no `task_id`, and how the stop began gives its kind. A stop's foremost task has `place` 1.
with has_orders as (
    select count(*) > 0 as has_orders from {{ ref('int_tasks') }}
),

done as (
    select
        visits.event_id,
        links.task_id,
        bool_or(visits.is_paired) as is_confirmed,
        min(coalesce(visits.started_at, visits.ended_at)) as started_at,
        bool_and(visits.evidence = 'log' or not has_orders.has_orders) as is_from_log
    from {{ ref('int_stop_visits') }} as visits
    cross join has_orders
    left join {{ ref('int_visit_tasks') }} as links on visits.visit_id = links.visit_id
    group by visits.event_id, links.task_id
),

alarms as (
    select
        event_id,
        bool_or(is_fault) as has_fault,
        bool_or(is_scheduled) as has_scheduled
    from {{ ref('int_stop_alarms') }}
    group by event_id
),

described as (
    select
        done.event_id,
        done.task_id,
        done.is_confirmed,
        done.started_at,
        case
            when not done.is_from_log then tasks.kind
            when stops.began_as is not null then stops.began_as
            when alarms.has_fault then 'corrective'
            when alarms.has_scheduled then 'scheduled'
        end as kind,
        tasks.work_order,
        tasks.procedure,
        tasks.description,
        coalesce(tasks.is_fault_finding, false) as is_fault_finding,
        coalesce(tasks.is_retrofit_or_service, false) as is_retrofit_or_service,
        coalesce(tasks.has_jack_up, false) as has_jack_up,
        coalesce(tasks.is_manual_restart, false) as is_manual_restart,
        -- A task that spans several stops used its parts once, in the last.
        if(done.event_id = max(done.event_id) over (partition by done.task_id), tasks.material_cost, null)
            as material_cost
    from done
    inner join {{ ref('int_stops') }} as stops on done.event_id = stops.event_id
    left join {{ ref('int_tasks') }} as tasks on done.task_id = tasks.task_id
    left join alarms on done.event_id = alarms.event_id
)

select
    *,
    coalesce(kind in ('annual_service', 'retrofit', 'inspection', 'scheduled'), false) as is_scheduled,
    row_number() over (
        partition by event_id
        order by (kind = 'corrective') desc nulls last, is_fault_finding asc, material_cost desc nulls last, task_id asc
    ) as place
from described
