{# A log row is a stop unless its source or its category says otherwise. #}
{% macro is_stop() -%}
    coalesce(is_stop, coalesce(iec_category, '') not in ('generating', 'information_unavailable'))
{%- endmacro %}

{% macro is_fault(iec_category='iec_category') -%}
    coalesce({{ iec_category }} in ('forced_outage', 'planned_corrective_action'), false)
{%- endmacro %}

{# A stop of these categories counts against technical availability. #}
{% macro is_technical_down(iec_category='iec_category') -%}
    {{ iec_category }} in ('forced_outage', 'planned_corrective_action', 'unclassified')
{%- endmacro %}

{# Whether a category says why a turbine is stopped. #}
{% macro names_a_stop(iec_category) -%}
    {{ iec_category }} not in ('generating', 'information_unavailable', 'unclassified')
{%- endmacro %}

{% macro is_scheduled(iec_category='iec_category') -%}
    coalesce({{ iec_category }} = 'scheduled_maintenance', false)
{%- endmacro %}

{# A row's id: unique within its input table, and in the order of reading. #}
{% macro row_id(rows) -%}
    {{ rows }}.file_no * cast(1e9 as bigint) + {{ rows }}.line
{%- endmacro %}

{# A code as settings are matched against it: 020 is 20. #}
{% macro plain_code(code) -%}
    ltrim(lower({{ code }}), '0')
{%- endmacro %}

{# A log row as a sentence names it. #}
{% macro row_name(message='message', code='code') -%}
    coalesce('"' || left({{ message }}, 80) || '"', 'with code ' || {{ code }}, 'with no text')
{%- endmacro %}

{# A length of time as a sentence gives it. #}
{% macro hours_text(started_at, ended_at) -%}
    printf('%,.1f h', {{ hours(started_at, ended_at) }})
{%- endmacro %}
