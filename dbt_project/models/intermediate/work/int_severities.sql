-- One row per corrective intervention: the severity of its procedure (Anderson 2024, table 3.1). Medians stand for the
-- thesis's means, with which one slow job makes all of its kind major. One with no procedure is judged by itself.
-- `repair_class` also sets manual restarts apart from the other minor ones.
{{ config(materialized='view_in_place') }}
{% set limits = {
    'replacement': {'down_days': 15, 'technicians': 6, 'visit_days': 7},
    'major': {'down_days': 7, 'technicians': 3, 'visit_days': 1},
} %}

with repairs as (
    select
        work.*,
        stops.duration_h / 24 as down_days
    from {{ ref('int_interventions') }} as work
    inner join {{ ref('int_stops') }} as stops on work.event_id = stops.event_id
    where work.maintenance_type = 'corrective'
),

judged as (
    select
        *,
        case
            when avg(if(has_jack_up, 1, 0)) over alike >= 0.5 then 'replacement'
            {% for severity, medians in limits.items() %}
                {% for measure, limit in medians.items() %}
                    when median({{ measure }}) over alike > {{ limit }} then '{{ severity }}'
                {% endfor %}
            {% endfor %}
            else 'minor'
        end as severity
    from repairs
    window alike as (partition by {{ squash('procedure') }}, if(procedure is null, event_id, 0))
)

select
    event_id,
    severity,
    {{ cost_band('material_cost') }} as severity_by_cost,
    if(severity = 'minor' and is_manual_restart, 'manual_restart', severity) as repair_class
from judged
