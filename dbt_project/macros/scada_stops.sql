{# The stops that SCADA shows, by readiness or by power alone. #}
{% macro scada_stops() -%}
    {% for model in ['int_ready_stops', 'int_inferred_stops'] %}
        select
            turbine,
            started_at,
            ended_at
        from {{ ref(model) }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
{%- endmacro %}
