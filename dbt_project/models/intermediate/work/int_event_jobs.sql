-- One row per downtime event and job done in it. `is_confirmed` needs a visit with both its ends.
-- Where no work order can speak (the site has none, or the visit is known only from the log), the event has one job,
-- and how the stop began gives its kind. A corrective job that names no assembly takes the alarm's.
with visits as (
    select * from {{ ref('int_event_visits') }}
),

has_orders as (
    select count(*) > 0 as has_orders from {{ ref('int_tasks') }}
),

done as (
    select
        visits.event_id,
        links.task_id,
        bool_or(visits.is_paired) as is_confirmed,
        min(coalesce(visits.started_at, visits.ended_at)) as started_at,
        bool_and(visits.evidence = 'log' or not has_orders.has_orders) as is_from_log
    from visits
    cross join has_orders
    left join {{ ref('int_visit_tasks') }} as links on visits.visit_id = links.visit_id
    group by visits.event_id, links.task_id
),

jobs as (
    select
        done.event_id,
        done.task_id,
        done.is_confirmed,
        done.started_at,
        case
            when not done.is_from_log then tasks.kind
            when events.began_as is not null then events.began_as
            when alarms.has_fault then 'corrective'
            when alarms.has_scheduled then 'scheduled'
        end as job_kind,
        tasks.assembly is null and job_kind = 'corrective' and alarms.assembly is not null as takes_alarm,
        tasks.work_order,
        tasks.procedure,
        tasks.description,
        coalesce(tasks.is_fault_finding, false) as is_fault_finding,
        coalesce(tasks.is_retrofit_or_service, false) as is_retrofit_or_service,
        coalesce(tasks.has_jack_up, false) as has_jack_up,
        coalesce(tasks.is_manual_restart, false) as is_manual_restart,
        -- A task that spans several stops used its parts once, in the last.
        if(done.event_id = max(done.event_id) over (partition by done.task_id), tasks.material_cost, null)
            as material_cost,
        if(takes_alarm, alarms.assembly, tasks.assembly) as assembly,
        if(takes_alarm, 'alarm', tasks.assembly_from) as assembly_from,
        if(takes_alarm, alarms.assembly_rule, tasks.assembly_rule) as assembly_rule,
        if(takes_alarm, alarms.has_several_assemblies, tasks.has_several_assemblies) as has_several_assemblies
    from done
    inner join {{ ref('int_downtime_events') }} as events on done.event_id = events.event_id
    left join {{ ref('int_tasks') }} as tasks on done.task_id = tasks.task_id
    left join {{ ref('int_event_alarms') }} as alarms on done.event_id = alarms.event_id
)

select
    * exclude (job_kind, takes_alarm),
    job_kind as kind,
    coalesce(job_kind in ('annual_service', 'retrofit', 'inspection', 'scheduled'), false) as is_scheduled
from jobs
