-- One row per component in the settings and task on it. A task is on the component that its own `assembly` column
-- names, else on those that share its assembly. It is timed by its stop, else by its visits, else by its own dates.
with components as (
    select
        components.component,
        components.replacement_pattern,
        coalesce(components.assembly, texts.assembly) as assembly
    from {{ ref('stg_components') }} as components
    left join {{ ref('text_assemblies') }} as texts on components.component = texts.wording
),

tasks as (
    select
        tasks.*,
        named.component as named_component
    from {{ ref('int_tasks') }} as tasks
    left join components as named on {{ squash('tasks.assembly_text') }} = {{ squash('named.component') }}
),

stops as (
    select
        done.task_id,
        min(stops.started_at) as started_at,
        max(stops.ended_at) as ended_at,
        bool_or(stops.is_open) as is_open
    from {{ ref('int_stop_tasks') }} as done
    inner join {{ ref('int_stops') }} as stops on done.event_id = stops.event_id
    group by done.task_id
),

visited as (
    select
        links.task_id,
        min(visits.from_at) as started_at,
        max(visits.to_at) as ended_at
    from {{ ref('int_visit_tasks') }} as links
    inner join {{ ref('int_visits') }} as visits on links.visit_id = visits.visit_id
    where visits.evidence = 'transfers'
    group by links.task_id
),

timed as (
    select
        components.component,
        tasks.turbine,
        tasks.work_order,
        tasks.kind,
        tasks.material_cost,
        coalesce(stops.started_at, visited.started_at, tasks.started_at) as started_at,
        coalesce(stops.ended_at, visited.ended_at, tasks.ended_at) as ended_at,
        -- In a file that gives closing times, an order without one and without a finished stop is not done.
        tasks.closed_at is null and coalesce(stops.is_open, visited.task_id is null)
        and (select count(closing.closed_at) > 0 from tasks as closing) as is_open,
        concat_ws('. ', tasks.procedure, tasks.description) as wording,
        components.replacement_pattern
    from tasks
    inner join components
        on coalesce(tasks.named_component = components.component, tasks.assembly = components.assembly)
    left join stops on tasks.task_id = stops.task_id
    left join visited on tasks.task_id = visited.task_id
)

select
    * exclude (replacement_pattern),
    coalesce(
        regexp_matches(wording, replacement_pattern, 'i'),
        regexp_matches(wording, 'replac|exchang|swap|renew', 'i') and not regexp_matches(
            wording,
            '\b(sensor|pump|filter|oil|hose|brush|cable|fan|seal|valve|cool|refrig|motor|bolt|grease|fuse|ring|heater)',
            'i'
        )
    ) as is_replacement
from timed
where started_at is not null
