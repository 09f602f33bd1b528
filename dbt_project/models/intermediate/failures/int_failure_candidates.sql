-- One row per definition and failure, before the limits. Under `per_assembly` a stop has a row for each assembly.
with definitions as (
    select * from {{ ref('failure_definitions') }}
    where lacks is null
),

stops as (
    select * from {{ ref('int_explained_stops') }}
),

components as (
    select * from {{ ref('stg_assemblies') }}
    where is_component
),

counted_tasks as (
    select
        definitions.definition,
        tasks.event_id,
        tasks.assembly,
        tasks.procedure,
        row_number() over (
            partition by definitions.definition, tasks.event_id
            order by tasks.is_fault_finding asc, tasks.material_cost desc nulls last, tasks.task_id asc
        ) as place
    from {{ ref('int_stop_tasks') }} as tasks
    inner join stops on tasks.event_id = stops.event_id
    inner join definitions on definitions.counts <> 'forced_outage'
    where
        (tasks.kind = 'corrective' or (tasks.kind = 'balance_of_plant' and definitions.with_balance_of_plant))
        and (tasks.is_confirmed or definitions.either_transfer)
        and (definitions.with_opportunistic or not stops.is_scheduled)
        and not (tasks.is_retrofit_or_service and definitions.without_retrofit_or_service)
        and not (tasks.is_fault_finding and definitions.without_fault_finding)
        and (tasks.material_cost > 0 or definitions.counts <> 'material_used')
    union all by name
    select
        definitions.definition,
        stops.event_id,
        if(definitions.without_outside_causes, components.assembly, stops.assembly) as assembly,
        stops.procedure,
        1 as place
    from stops
    inner join definitions on definitions.counts = 'forced_outage'
    left join components on stops.assembly = components.assembly
    left join {{ ref('int_outside_stops') }} as outside on stops.event_id = outside.event_id
    where stops.forced_outage_h > 0 and not (definitions.without_outside_causes and outside.cause is not null)
),

counted as (
    select
        counted_tasks.definition,
        counted_tasks.event_id,
        arg_min(counted_tasks.assembly, counted_tasks.place) as assembly,
        arg_min(counted_tasks.procedure, counted_tasks.place) as procedure
    from counted_tasks
    inner join definitions on counted_tasks.definition = definitions.definition
    left join components on counted_tasks.assembly = components.assembly
    where components.assembly is not null or not (definitions.without_unassigned or definitions.per_assembly)
    group by
        counted_tasks.definition,
        counted_tasks.event_id,
        if(definitions.per_assembly, counted_tasks.assembly, null)
),

candidates as (
    select
        counted.*,
        stops.turbine,
        stops.started_at,
        stops.ended_at,
        stops.duration_h,
        stops.active_repair_h,
        stops.repair_class,
        stops.severity_by_cost
    from counted
    inner join stops on counted.event_id = stops.event_id
    union all by name
    -- Carroll's definition needs no stop.
    select
        definitions.definition,
        tasks.assembly,
        tasks.procedure,
        work.turbine,
        work.started_at,
        work.ended_at,
        0 as duration_h,
        work.active_repair_h,
        {{ cost_band('tasks.material_cost') }} as severity_by_cost
    from {{ ref('int_loose_work') }} as work
    inner join {{ ref('int_tasks') }} as tasks on work.task_id = tasks.task_id
    inner join definitions on definitions.counts = 'material_used'
    where tasks.kind = 'corrective' and tasks.material_cost > 0 and work.is_observed
)

select
    candidates.*,
    if(definitions.per_assembly, candidates.assembly, '')
    || if(
        definitions.group_same_procedure,
        '/' || coalesce(lower(candidates.procedure), cast(candidates.started_at as text)),
        ''
    ) as grouping_key
from candidates
inner join definitions on candidates.definition = definitions.definition
where candidates.started_at < definitions.counted_to and candidates.ended_at > definitions.counted_from
