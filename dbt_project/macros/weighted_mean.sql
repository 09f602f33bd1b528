{# Over the rows that have the value. #}
{% macro weighted_mean(value, weight) -%}
    sum({{ weight }} * {{ value }}) / nullif(sum(if({{ value }} is null, 0, {{ weight }})), 0)
{%- endmacro %}
