{# A slot's totals over the turbines' shares of rated power, none of which is null. #}
{% macro power_totals(share) -%}
    count(*) as metered,
    sum(greatest({{ share }}, 0)) as metered_share,
    count_if({{ share }} > {{ var('idle_share') }}) as producing,
    sum(if({{ share }} > {{ var('idle_share') }}, {{ share }}, 0)) as producing_share
{%- endmacro %}
