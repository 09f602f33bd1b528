{# A model that reads every SCADA row or slot is built by periods of four weeks. A run keeps the periods before the
   first day whose digest has changed, and builds the rest again.

   Such a model names its `digests`, has a column `period`, and gives at least the rows from `first_period()` on. Each
   row must depend on nothing but what those digests cover, up to two days after its period. #}

{% macro by_period(digests) -%}
    {{ config(materialized='by_period', meta={'digests': digests}) }}
    -- depends_on: {{ ref(digests) }}
{%- endmacro %}

{% macro period_ms() -%}
    {{ 28 * 86400000 }}
{%- endmacro %}

{% macro period_of(time) -%}
    cast(epoch_ms({{ time }}) // {{ period_ms() }} as integer)
{%- endmacro %}

{# DuckDB takes a variable for a constant, so a filter on these skips whole files. #}
{% macro first_period() -%}
    coalesce(getvariable('first_period'), 0)
{%- endmacro %}

{% macro first_period_at(days_before=0) -%}
    epoch_ms(cast({{ first_period() }} as bigint) * {{ period_ms() }} - {{ days_before * 86400000 }})
{%- endmacro %}

{# One row per day with rows in `slots`: a digest of their `columns`. #}
{% macro slot_digests(subject, slots, columns) -%}
    select
        '{{ subject }}' as subject,
        date_trunc('day', {{ slot_start('slot') }}) as day,
        bit_xor(hash(hash({{ columns }}))) as digest
    from {{ slots }}
    cross join {{ ref('int_slot_grid') }} as grid
    group by all
{%- endmacro %}
