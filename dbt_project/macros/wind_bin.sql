{# The centre of a wind speed's bin, half a metre a second wide. #}
{% macro wind_bin(wind_speed_ms) -%}
    round(2 * {{ wind_speed_ms }}) / 2
{%- endmacro %}
