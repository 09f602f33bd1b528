-- One row per text that no rule matches, on a fault or a repair with no assembly. The top ones are the rules to write.
with unassigned as (
    select
        tasks.*,
        jobs.event_id
    from {{ ref('int_tasks') }} as tasks
    left join {{ ref('int_event_jobs') }} as jobs on tasks.task_id = jobs.task_id
    where tasks.kind = 'corrective' and coalesce(jobs.assembly, tasks.assembly) is null
),

texts as (
    select distinct
        event_id,
        if(event_id is null, task_id, null) as task_id,
        unnest(['assembly', 'procedure', 'description']) as field,
        unnest([assembly_text, procedure, description]) as wording
    from unassigned
    union all by name
    select
        alarms.event_id,
        'alarm' as field,
        alarms.alarm as wording
    from {{ ref('int_event_alarms') }} as alarms
    inner join {{ ref('downtime_catalogue') }} as events on alarms.event_id = events.event_id
    where
        events.assembly is null
        and (events.forced_outage_h > 0 or events.iec_category = 'unclassified')
),

totals as (
    select
        texts.field,
        texts.wording,
        count(*) as occurrences,
        coalesce(sum(events.duration_h), 0) as downtime_h
    from texts
    left join {{ ref('downtime_catalogue') }} as events on texts.event_id = events.event_id
    where texts.wording is not null
    group by texts.field, texts.wording
)

select
    row_number() over (order by round(downtime_h, 6) desc, occurrences desc, field asc, wording asc) as place,
    *
from totals
