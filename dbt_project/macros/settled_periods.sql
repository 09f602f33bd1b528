{# The rows of a model by period from which a turbine's lines and curves are learnt. Once it has over half a year of
   them, the period that is still filling waits until it is whole. So one more day does not reprice every past stop. #}
{% macro settled_periods(model, owner='turbine') -%}
    select * from {{ model }}
    qualify period < max(period) over () or count(distinct period) over (partition by {{ owner }}) <= 7
{%- endmacro %}
