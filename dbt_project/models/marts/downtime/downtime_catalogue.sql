-- One row per downtime event. Its category and its method are those with most of its time. Its cause is the fault that
-- began it or, where it is no fault's, the log row with most of the time in its category.
-- `visits` is 0 where work was being recorded and nobody came, and null where that is not known.
with timeline as (
    select * from {{ ref('int_priced_timeline') }}
    where event_id is not null
),

totals as (
    select
        event_id,
        coalesce(sum(duration_h) filter (where iec_category = 'forced_outage'), 0) as forced_outage_h,
        sum(lost_energy_mwh) as lost_energy_mwh,
        sum(lost_revenue) as lost_revenue,
        sum(if(is_reallocated, duration_h, 0)) as reallocated_h,
        sum(lost_energy_unknown_h) as lost_energy_unknown_h,
        arg_min(evidence, list_position(['log', 'ready_s', 'inferred'], evidence)) as evidence
    from timeline
    group by event_id
),

{% for name, column in [('main_categories', 'iec_category'), ('first_categories', 'original_iec_category')] %}
    {{ name }} as (
        select
            timeline.event_id,
            categories.iec_category
        from timeline
        inner join {{ ref('iec_categories') }} as categories on timeline.{{ column }} = categories.iec_category
        group by timeline.event_id, categories.iec_category, categories.priority
        qualify
            row_number() over (
                partition by timeline.event_id
                order by round(sum(timeline.duration_h), 6) desc, categories.priority desc
            ) = 1
    ),
{% endfor %}

causes as (
    select
        timeline.event_id,
        timeline.code,
        timeline.message,
        timeline.file,
        timeline.line,
        min(timeline.started_at) as started_at,
        sum(if(timeline.iec_category = main_categories.iec_category, timeline.duration_h, 0)) as main_h,
        bool_or(case
            when timeline.file is null then false
            when events.began_as = 'corrective' then {{ is_fault('timeline.iec_category') }}
            when main_categories.iec_category in ('forced_outage', 'planned_corrective_action', 'unclassified')
                then timeline.iec_category = main_categories.iec_category
            else false
        end) as is_fault
    from timeline
    inner join main_categories on timeline.event_id = main_categories.event_id
    inner join {{ ref('int_downtime_events') }} as events on timeline.event_id = events.event_id
    group by timeline.event_id, timeline.code, timeline.message, timeline.file, timeline.line
),

main_causes as (
    select * from causes
    qualify
        row_number() over (
            partition by event_id
            order by is_fault desc, file is null, if(is_fault, 0, round(main_h, 6)) desc, started_at asc
        ) = 1
),

main_methods as (
    select
        timeline.event_id,
        losses.method
    from timeline
    inner join {{ ref('int_lost_energy') }} as losses
        on timeline.turbine = losses.turbine and timeline.started_at = losses.segment_at
    group by timeline.event_id, losses.method
    qualify
        row_number() over (
            partition by timeline.event_id order by round(sum(losses.duration_h), 6) desc, losses.method asc
        ) = 1
)

select
    events.event_id,
    events.turbine,
    events.started_at,
    events.ended_at,
    {{ hours('events.started_at', 'events.ended_at') }} as duration_h,
    main_categories.iec_category,
    work.maintenance_type,
    coalesce(work.visits, if(work_period.started_at is null, null, 0)) as visits,
    coalesce(work.active_repair_h, if(work_period.started_at is null, null, 0)) as active_repair_h,
    work.technicians,
    totals.forced_outage_h,
    totals.lost_energy_mwh,
    totals.lost_energy_unknown_h,
    main_methods.method as lost_energy_method,
    totals.evidence,
    events.is_open,
    main_causes.code,
    main_causes.message,
    main_causes.file,
    main_causes.line,
    work.visit_evidence,
    work.is_repair_time_known,
    work.work_orders,
    work.procedure,
    work.description,
    work.material_cost,
    work.has_jack_up,
    severities.severity,
    severities.severity_by_cost,
    coalesce(work.assembly, alarms.assembly) as assembly,
    coalesce(work.assembly_from, if(alarms.assembly is null, null, 'alarm')) as assembly_from,
    coalesce(work.assembly_rule, alarms.assembly_rule) as assembly_rule,
    coalesce(work.has_several_assemblies, alarms.has_several_assemblies, false) as has_several_assemblies,
    totals.lost_revenue,
    first_categories.iec_category as original_iec_category,
    totals.reallocated_h,
    severities.repair_class,
    work.procedures,
    jobs.job_id
from {{ ref('int_downtime_events') }} as events
inner join totals on events.event_id = totals.event_id
inner join main_categories on events.event_id = main_categories.event_id
inner join first_categories on events.event_id = first_categories.event_id
inner join main_causes on events.event_id = main_causes.event_id
inner join main_methods on events.event_id = main_methods.event_id
left join {{ ref('int_event_work') }} as work on events.event_id = work.event_id
left join {{ ref('int_event_alarms') }} as alarms on events.event_id = alarms.event_id
left join {{ ref('int_severities') }} as severities on events.event_id = severities.event_id
left join {{ ref('int_job_stops') }} as jobs on events.event_id = jobs.event_id
left join {{ ref('int_work_period') }} as work_period
    on events.started_at < work_period.ended_at and events.ended_at > work_period.started_at
