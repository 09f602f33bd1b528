-- One row per downtime event that the log speaks of: what it says of the fault. Faults speak first, then rows that
-- name a component, then the earliest.
with log_rows as (
    {% for model, condition in [
        ('int_logged_stops', 'true'), ('int_unlogged_stops', 'is_counted and file is not null'),
        ('int_named_stops', 'true'),
    ] %}
        select
            turbine,
            started_at,
            ended_at,
            iec_category,
            message,
            file,
            line
        from {{ ref(model) }}
        where {{ condition }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

stops as (
    select
        events.event_id,
        log_rows.*,
        {{ is_fault('log_rows.iec_category') }} as is_fault,
        {{ is_scheduled('log_rows.iec_category') }} as is_scheduled
    from log_rows
    asof inner join {{ ref('int_downtime_events') }} as events
        on log_rows.turbine = events.turbine and log_rows.ended_at > events.started_at
    where log_rows.started_at < events.ended_at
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
                stops.is_fault desc, assemblies.is_component desc nulls last,
                stops.started_at asc, stops.file asc, stops.line asc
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
