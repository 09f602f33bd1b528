-- One row per intervention: a stop with a visit.
-- Where there was both scheduled and corrective work, how the stop began decides its kind; with no category to say so,
-- its first work does, and a tie is scheduled. Corrective work names its procedure.
with visits as (
    select * from {{ ref('int_stop_visits') }}
),

crews as (
    select
        crew.event_id,
        crew.visit_id,
        any_value(crew.technicians) + coalesce(sum(other.technicians), 0) as on_turbine
    from visits as crew
    left join visits as other
        on
            crew.event_id = other.event_id and crew.visit_id <> other.visit_id
            and crew.started_at >= other.started_at and crew.started_at < other.ended_at
    group by crew.event_id, crew.visit_id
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
    cross join {{ ref('stg_settings') }} as settings
    group by visits.event_id
),

tasks as (
    select * from {{ ref('int_done_tasks') }}
),

kinds as (
    select
        tasks.event_id,
        bool_or(tasks.is_scheduled) as has_scheduled_work,
        coalesce(bool_or(tasks.kind = 'corrective'), false) and coalesce(
            not has_scheduled_work or any_value(stops.began_as) = 'corrective',
            min(tasks.started_at) filter (where tasks.kind = 'corrective')
            < min(tasks.started_at) filter (where tasks.is_scheduled)
        ) as is_repair
    from tasks
    inner join {{ ref('int_stops') }} as stops on tasks.event_id = stops.event_id
    group by tasks.event_id
),

worked as (
    select
        tasks.event_id,
        coalesce(arg_min(tasks.kind, list_position(
            ['annual_service', 'retrofit', 'inspection', 'scheduled', 'corrective', 'balance_of_plant'], tasks.kind
        )), 'unknown') as foremost_kind,
        string_agg(distinct tasks.work_order, '; ' order by tasks.work_order) as work_orders,
        arg_min(procedure, tasks.place) as procedure,
        arg_min(description, tasks.place) as description,
        sum(material_cost) as material_cost,
        count(distinct {{ squash('procedure') }}) as procedures,
        bool_or(tasks.is_manual_restart)
        and bool_and(tasks.is_manual_restart or tasks.is_fault_finding or tasks.kind <> 'corrective')
            as is_manual_restart,
        bool_or(has_jack_up) as has_jack_up
    from tasks
    group by tasks.event_id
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
