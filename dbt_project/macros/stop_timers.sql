{# The categories that SCADA may have a stop timer for, as the column `<category>_s`. #}
{% macro timed_categories() -%}
    forced_outage planned_corrective_action scheduled_maintenance out_of_electrical_specification requested_shutdown
    out_of_environmental_specification technical_standby
{%- endmacro %}
