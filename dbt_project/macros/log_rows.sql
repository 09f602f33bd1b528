{# A log row is a stop unless its source or its category says otherwise. #}
{% macro is_stop() -%}
    coalesce(is_stop, coalesce(iec_category, '') not in ('generating', 'information_unavailable'))
{%- endmacro %}

{% macro is_fault(iec_category='iec_category') -%}
    coalesce({{ iec_category }} in ('forced_outage', 'planned_corrective_action'), false)
{%- endmacro %}

{% macro is_scheduled(iec_category='iec_category') -%}
    coalesce({{ iec_category }} = 'scheduled_maintenance', false)
{%- endmacro %}

{# A log row as a sentence names it. #}
{% macro row_name(message='message', code='code') -%}
    coalesce('"' || left({{ message }}, 80) || '"', 'with code ' || {{ code }}, 'with no text')
{%- endmacro %}

{# A length of time as a sentence gives it. #}
{% macro hours_text(started_at, ended_at) -%}
    printf('%,.1f h', {{ hours(started_at, ended_at) }})
{%- endmacro %}
