{# The stops that SCADA shows, by readiness or by power alone. #}
{% macro scada_stops() -%}
    select
        turbine,
        started_at,
        ended_at
    from {{ ref('int_ready_stops') }}
    union all
    select
        turbine,
        started_at,
        ended_at
    from {{ ref('int_inferred_stops') }}
{%- endmacro %}
