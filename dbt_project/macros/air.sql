{# Power follows the air's density, so colder air counts as more wind (IEC 61400-12-1). This is the wind that would
   give the same power at `reference_c`. The pressure is taken to be constant. #}
{% macro at_density(wind_speed_ms, ambient_temp_c, reference_c=15) -%}
    {% set zero_k = 273.15 %}
    ({{ wind_speed_ms }} * coalesce(cbrt(({{ zero_k }} + {{ reference_c }}) / ({{ zero_k }} + {{ ambient_temp_c }})), 1))
{%- endmacro %}

{% macro is_freezing(ambient_temp_c) -%}
    ({{ ambient_temp_c }} <= {{ var('freezing_c') }})
{%- endmacro %}

{# Surely free of ice, but near enough to freezing that the wind behaves alike. #}
{% macro is_mild(ambient_temp_c) -%}
    {% set range_c = 10 %}
    ({{ ambient_temp_c }} > {{ var('ice_free_c') }} and {{ ambient_temp_c }} <= {{ var('ice_free_c') }} + {{ range_c }})
{%- endmacro %}
