-- One row per stop, with all that is known of it but its price: its cause, the work done in it, and its assembly.
-- That is the assembly of its foremost task that has one, else its alarm's.
-- `visits` is 0 where work was being recorded and nobody came, and null where that is not known.
with totals as (
    select
        event_id,
        sum(if(iec_category = 'forced_outage', duration_h, 0)) as forced_outage_h,
        sum(if(is_reallocated, duration_h, 0)) as reallocated_h,
        bool_or(is_probably_ice) as is_probably_ice,
        arg_min(evidence, list_position(['log', 'ready_s', 'inferred'], evidence)) as evidence
    from {{ ref('int_timeline') }}
    where event_id is not null
    group by event_id
),

worked_on as (
    select
        tasks.event_id,
        arg_min(tasks.assembly, tasks.place) as assembly,
        arg_min(tasks.assembly_from, tasks.place) as assembly_from,
        arg_min(tasks.assembly_rule, tasks.place) as assembly_rule,
        count(distinct tasks.assembly) > 1 or bool_or(tasks.has_several_assemblies) as has_several_assemblies
    from {{ ref('int_stop_tasks') }} as tasks
    group by tasks.event_id
)

select
    stops.* exclude (categories),  -- noqa: RF02
    totals.* exclude (event_id),  -- noqa: RF02
    causes.* exclude (event_id, assembly, assembly_rule, has_several_assemblies),  -- noqa: RF02
    work.* exclude (event_id, iec_category, visits, visit_days, active_repair_h, is_manual_restart),  -- noqa: RF02
    severities.* exclude (event_id),  -- noqa: RF02
    jobs.job_id,
    coalesce(work.visits, if(work_period.started_at is null, null, 0)) as visits,
    coalesce(work.active_repair_h, if(work_period.started_at is null, null, 0)) as active_repair_h,
    coalesce(worked_on.assembly, causes.assembly) as assembly,
    coalesce(worked_on.assembly_from, if(causes.assembly is null, null, 'alarm')) as assembly_from,
    coalesce(worked_on.assembly_rule, causes.assembly_rule) as assembly_rule,
    coalesce(worked_on.has_several_assemblies, causes.has_several_assemblies, false) as has_several_assemblies
from {{ ref('int_stops') }} as stops
inner join totals on stops.event_id = totals.event_id
inner join {{ ref('int_stop_causes') }} as causes on stops.event_id = causes.event_id
left join {{ ref('int_interventions') }} as work on stops.event_id = work.event_id
left join worked_on on stops.event_id = worked_on.event_id
left join {{ ref('int_severities') }} as severities on stops.event_id = severities.event_id
left join {{ ref('int_job_stops') }} as jobs on stops.event_id = jobs.event_id
left join {{ ref('work_period') }} as work_period
    on stops.started_at < work_period.ended_at and stops.ended_at > work_period.started_at
