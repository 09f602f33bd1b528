-- One row per definition and failure, before the limits. Under `per_assembly` an event has a row for each assembly.
with definitions as (
    select * from {{ ref('int_definitions') }}
    where lacks is null
),

events as (
    select * from {{ ref('downtime_catalogue') }}
),

components as (
    select * from {{ ref('int_assemblies') }}
    where is_component
),

counted_jobs as (
    select
        definitions.definition,
        jobs.event_id,
        jobs.assembly,
        jobs.procedure,
        row_number() over (
            partition by definitions.definition, jobs.event_id
            order by jobs.is_fault_finding asc, jobs.material_cost desc nulls last, jobs.task_id asc
        ) as place
    from {{ ref('int_event_jobs') }} as jobs
    inner join {{ ref('int_event_work') }} as work on jobs.event_id = work.event_id
    inner join definitions on definitions.counts <> 'forced_outage'
    where
        (jobs.kind = 'corrective' or (jobs.kind = 'balance_of_plant' and definitions.with_balance_of_plant))
        and (jobs.is_confirmed or definitions.either_transfer)
        and (definitions.with_opportunistic or not work.is_scheduled)
        and not (jobs.is_retrofit_or_service and definitions.without_retrofit_or_service)
        and not (jobs.is_fault_finding and definitions.without_fault_finding)
        and (jobs.material_cost > 0 or definitions.counts <> 'material_used')
    union all by name
    select
        definitions.definition,
        events.event_id,
        if(definitions.without_outside_causes, components.assembly, events.assembly) as assembly,
        events.procedure,
        1 as place
    from events
    inner join definitions on definitions.counts = 'forced_outage'
    left join components on events.assembly = components.assembly
    left join {{ ref('int_outside_stops') }} as outside on events.event_id = outside.event_id
    where events.forced_outage_h > 0 and not (definitions.without_outside_causes and outside.cause is not null)
),

counted as (
    select
        counted_jobs.definition,
        counted_jobs.event_id,
        arg_min(counted_jobs.assembly, counted_jobs.place) as assembly,
        arg_min(counted_jobs.procedure, counted_jobs.place) as procedure
    from counted_jobs
    inner join definitions on counted_jobs.definition = definitions.definition
    left join components on counted_jobs.assembly = components.assembly
    where components.assembly is not null or not (definitions.without_unassigned or definitions.per_assembly)
    group by counted_jobs.definition, counted_jobs.event_id, if(definitions.per_assembly, counted_jobs.assembly, null)
),

candidates as (
    select
        counted.*,
        events.turbine,
        events.started_at,
        events.ended_at,
        events.duration_h,
        events.active_repair_h,
        events.lost_energy_mwh,
        events.lost_energy_unknown_h,
        events.repair_class,
        events.severity_by_cost
    from counted
    inner join events on counted.event_id = events.event_id
    union all by name
    -- Carroll's definition needs no stop.
    select
        definitions.definition,
        work.assembly,
        work.procedure,
        work.turbine,
        work.started_at,
        work.ended_at,
        0 as duration_h,
        work.active_repair_h,
        0 as lost_energy_mwh,
        0 as lost_energy_unknown_h,
        {{ cost_band('work.material_cost') }} as severity_by_cost
    from {{ ref('work_without_downtime') }} as work
    inner join definitions on definitions.counts = 'material_used'
    where work.maintenance_type = 'corrective' and work.material_cost > 0 and work.is_observed
)

select
    candidates.*,
    if(definitions.per_assembly, candidates.assembly, '')
    || if(
        definitions.group_same_procedure,
        '/' || coalesce(lower(candidates.procedure), cast(candidates.started_at as text)),
        ''
    )
        as grouping_key
from candidates
inner join definitions on candidates.definition = definitions.definition
where candidates.started_at < definitions.counted_to and candidates.ended_at > definitions.counted_from
