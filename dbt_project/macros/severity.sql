{# The bands of Carroll et al. 2016, which are meant for euros. #}
{% macro cost_band(cost) -%}
    case
        when {{ cost }} > 10000 then 'replacement'
        when {{ cost }} >= 1000 then 'major'
        when {{ cost }} >= 0 then 'minor'
    end
{%- endmacro %}

{% macro gravest(class) -%}
    arg_max({{ class }}, list_position(['manual_restart', 'minor', 'major', 'replacement'], {{ class }}))
{%- endmacro %}
