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

{# From this wind on, a healthy turbine may stop. #}
{% macro storm_wind_ms() %}20{% endmacro %}

{# A turbine that makes no more than this share of its rating makes nothing. #}
{% macro idle_share() %}0.001{% endmacro %}
