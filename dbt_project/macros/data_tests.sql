{% macro test_holds(model, condition) %}
    select * from {{ model }} where not ({{ condition }})
{% endmacro %}

{% macro test_has_grain(model, columns) %}
    select {{ columns | join(', ') }} from {{ model }} group by all having count(*) > 1
{% endmacro %}

{% macro test_is_a_running_loss(model, column) %}
    select * from {{ model }} where not list_contains({{ running_losses() }}, coalesce({{ column }}, ''))
{% endmacro %}

{# Each of a turbine's spans starts after the one before it ends or, if `gapless`, just as it ends. #}
{% macro test_spans_follow(model, gapless=false) %}
    select * from {{ model }}
    qualify started_at {{ '<>' if gapless else '<=' }} lag(ended_at) over (partition by turbine order by started_at)
        or ended_at <= started_at
{% endmacro %}

{% macro test_same_total(model, total, other, other_total) %}
    select * from (select coalesce({{ total }}, 0) as total from {{ model }})
    cross join (select coalesce({{ other_total }}, 0) as other_total from {{ other }})
    where abs(total - other_total) > 1e-6 * greatest(abs(total), 1)
{% endmacro %}
