-- One row per intervention: a downtime event with a visit.
-- Where there was both scheduled and corrective work, how the stop began decides its kind; with no category to say so,
-- its first work does, and a tie is scheduled. Corrective work names its procedure and assembly.
with visits as (
    select * from {{ ref('int_event_visits') }}
),

crews as (
    select
        own.event_id,
        own.visit_id,
        any_value(own.technicians) + coalesce(sum(other.technicians), 0) as on_turbine
    from visits as own
    left join visits as other
        on
            own.event_id = other.event_id and own.visit_id <> other.visit_id
            and own.started_at >= other.started_at and own.started_at < other.ended_at
    group by own.event_id, own.visit_id
),

visited as (
    select
        visits.event_id,
        count(*) as visits,
        count(
            distinct cast({{ to_local('coalesce(visits.started_at, visits.ended_at)', 'settings.timezone') }} as date)
        )
            as visit_days,
        sum(if(visits.has_length, {{ hours('visits.started_at', 'visits.ended_at') }}, 0)) as active_repair_h,
        bool_and(visits.has_length) as is_repair_time_known,
        max(crews.on_turbine) as technicians,
        bool_or(visits.has_jack_up) as has_jack_up,
        arg_min(visits.evidence, list_position(['transfers', 'work_orders', 'log'], visits.evidence)) as visit_evidence
    from visits
    inner join crews on visits.event_id = crews.event_id and visits.visit_id = crews.visit_id
    cross join {{ source('raw', 'settings') }} as settings
    group by visits.event_id
),

ranked as (
    select
        *,
        row_number() over (
            partition by event_id
            order by
                (kind = 'corrective') desc nulls last, is_fault_finding asc, material_cost desc nulls last, task_id asc
        ) as place
    from {{ ref('int_event_jobs') }}
),

kinds as (
    select
        ranked.event_id,
        bool_or(ranked.is_scheduled) as has_scheduled_work,
        coalesce(bool_or(ranked.kind = 'corrective'), false) and coalesce(
            not has_scheduled_work or any_value(events.began_as) = 'corrective',
            min(ranked.started_at) filter (where ranked.kind = 'corrective')
            < min(ranked.started_at) filter (where ranked.is_scheduled)
        ) as is_repair
    from ranked
    inner join {{ ref('int_downtime_events') }} as events on ranked.event_id = events.event_id
    group by ranked.event_id
),

worked as (
    select
        ranked.event_id,
        coalesce(arg_min(ranked.kind, list_position(
            ['annual_service', 'retrofit', 'inspection', 'scheduled', 'corrective', 'balance_of_plant'], ranked.kind
        )), 'unknown') as foremost_kind,
        string_agg(distinct ranked.work_order, '; ' order by ranked.work_order) as work_orders,
        arg_min(procedure, ranked.place) as procedure,
        arg_min(description, ranked.place) as description,
        arg_min(assembly, ranked.place) as assembly,
        arg_min(assembly_from, ranked.place) as assembly_from,
        arg_min(assembly_rule, ranked.place) as assembly_rule,
        count(distinct ranked.assembly) > 1 or bool_or(ranked.has_several_assemblies) as has_several_assemblies,
        sum(material_cost) as material_cost,
        count(distinct {{ squash('procedure') }}) as procedures,
        bool_or(ranked.is_manual_restart)
        and bool_and(ranked.is_manual_restart or ranked.is_fault_finding or ranked.kind <> 'corrective')
            as is_manual_restart,
        bool_or(has_jack_up) as has_jack_up
    from ranked
    group by ranked.event_id
)

select
    worked.* exclude (foremost_kind, has_jack_up),  -- noqa: RF02
    worked.has_jack_up or coalesce(visited.has_jack_up, false) as has_jack_up,
    if(kinds.is_repair, 'corrective', worked.foremost_kind) as maintenance_type,
    kinds.has_scheduled_work and not kinds.is_repair as is_scheduled,
    visited.visits,
    visited.visit_days,
    visited.active_repair_h,
    visited.is_repair_time_known,
    visited.technicians,
    visited.visit_evidence,
    case
        when kinds.is_repair then 'forced_outage'
        when kinds.has_scheduled_work then 'scheduled_maintenance'
    end as iec_category
from worked
inner join kinds on worked.event_id = kinds.event_id
inner join visited on worked.event_id = visited.event_id
