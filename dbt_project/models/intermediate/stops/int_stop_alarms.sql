-- One row per stop and log row that speaks of it.
with spoken as (
    {% for model, condition in [
        ('int_logged_stops', 'true'),
        ('int_unlogged_stops', 'is_counted and row_id is not null'),
        ('int_named_stops', 'true'),
    ] %}
        select
            turbine,
            started_at,
            ended_at,
            iec_category,
            row_id
        from {{ ref(model) }}
        where {{ condition }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    stops.event_id,
    spoken.row_id,
    spoken.started_at,
    {{ is_fault('spoken.iec_category') }} as is_fault,
    {{ is_scheduled('spoken.iec_category') }} as is_scheduled
from spoken
asof inner join {{ ref('int_stops') }} as stops on spoken.turbine = stops.turbine and spoken.ended_at > stops.started_at
where spoken.started_at < stops.ended_at
