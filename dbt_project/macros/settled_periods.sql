{# The rows of a model by period from which a turbine's lines and curves are learnt. Once it has over half a year of
   them, the period that is still filling waits until it is whole. So one more day does not reprice every past stop. #}
{% macro settled_periods(model) -%}
    {% set half_year_periods = 7 %}
    select learnt.* from {{ model }} as learnt
    anti join (
        select turbine, max(max(period)) over () as period from {{ model }}
        group by turbine having count(distinct period) > {{ half_year_periods }}
    ) as filling on learnt.turbine = filling.turbine and learnt.period = filling.period
{%- endmacro %}
