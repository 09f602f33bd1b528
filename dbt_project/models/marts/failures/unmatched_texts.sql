-- One row per text that no rule matches, on a fault or a repair with no assembly. The top ones are the rules to write.
with unassigned as (
    select
        tasks.*,
        done.event_id
    from {{ ref('int_tasks') }} as tasks
    left join {{ ref('int_stop_tasks') }} as done on tasks.task_id = done.task_id
    where tasks.kind = 'corrective' and coalesce(done.assembly, tasks.assembly) is null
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
        event_id,
        'alarm' as field,
        alarm as wording
    from {{ ref('int_explained_stops') }}
    where assembly is null and (forced_outage_h > 0 or iec_category = 'unclassified')
),

totals as (
    select
        texts.field,
        texts.wording,
        count(*) as occurrences,
        coalesce(sum(stops.duration_h), 0) as downtime_h
    from texts
    left join {{ ref('int_explained_stops') }} as stops on texts.event_id = stops.event_id
    where texts.wording is not null
    group by texts.field, texts.wording
)

select
    row_number() over (order by round(downtime_h, 6) desc, occurrences desc, field asc, wording asc) as place,
    *
from totals
