-- One row per downtime event in the log: what it says of the fault. Forced-outage rows speak first, then the longest.
with stops as (
    select
        events.event_id,
        stops.message,
        coalesce(stops.iec_category in ('forced_outage', 'planned_corrective_action'), false) as is_fault,
        coalesce(stops.iec_category = 'scheduled_maintenance', false) as is_scheduled,
        {{ hours('stops.started_at', 'stops.ended_at') }} as duration_h
    from {{ ref('int_logged_stops') }} as stops
    asof inner join {{ ref('int_downtime_events') }} as events
        on stops.turbine = events.turbine and stops.ended_at > events.started_at
    where stops.started_at < events.ended_at and stops.ended_at > stops.started_at
),

ranked as (
    select
        stops.*,
        texts.assembly,
        texts.rule,
        texts.has_several_assemblies,
        row_number() over (
            partition by stops.event_id
            order by
                stops.is_fault desc, assemblies.is_component desc nulls last, stops.duration_h desc, stops.message asc
        ) as place
    from stops
    left join {{ ref('int_text_assemblies') }} as texts on stops.message = texts.wording
    left join {{ ref('int_assemblies') }} as assemblies on texts.assembly = assemblies.assembly
)

select
    event_id,
    bool_or(is_fault) as has_fault,
    bool_or(is_scheduled) as has_scheduled,
    first(message order by place) as alarm,
    first(assembly order by place) as assembly,
    first(rule order by place) as assembly_rule,
    first(has_several_assemblies order by place) as has_several_assemblies
from ranked
group by event_id
