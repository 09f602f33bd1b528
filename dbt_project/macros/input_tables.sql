{% macro input_tables() -%}
    turbines scada events work_orders transfers weather inspections reallocations budget prices forecast
{%- endmacro %}
