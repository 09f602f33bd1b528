{# One row per stop that the report can open: the longest of all and of each month, and each turbine's latest of an hour
   or more. #}
{% macro shown_stops() -%}
    {% set longest = 2500 %}
    {% set longest_of_a_month = 10 %}
    {% set latest_of_a_turbine = 6 %}
    select
        event_id,
        turbine,
        started_at,
        ended_at,
        duration_h
    from {{ ref('int_stops') }}
    qualify
        row_number() over (order by duration_h desc, event_id asc) <= {{ longest }}
        or row_number() over (partition by date_trunc('month', started_at) order by duration_h desc, event_id asc)
        <= {{ longest_of_a_month }}
        or row_number() over (partition by turbine, duration_h >= 1 order by event_id desc) <= {{ latest_of_a_turbine }}
{%- endmacro %}
