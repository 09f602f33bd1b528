{# Times are UTC timestamps without a zone, and spans are half-open. #}

{% macro hours(started_at='started_at', ended_at='ended_at') -%}
    (date_diff('second', {{ started_at }}, {{ ended_at }}) / 3600)
{%- endmacro %}

{% macro to_local(utc, zone) -%}
    timezone({{ zone }}, timezone('UTC', {{ utc }}))
{%- endmacro %}

{% macro to_utc(local, zone) -%}
    timezone('UTC', timezone({{ zone }}, cast({{ local }} as timestamp)))
{%- endmacro %}

{% macro month_of(day) -%}
    cast(date_trunc('month', {{ day }}) as date)
{%- endmacro %}

{# The slot that a time falls in, and a slot's start, given `int_slot_grid` as `grid`. #}
{% macro slot_of(time, plus_s=0) -%}
    cast((epoch_ms({{ time }}) // 1000 + {{ plus_s }} - grid.origin_s) // grid.slot_s as integer)
{%- endmacro %}

{% macro slot_start(slot) -%}
    make_timestamp((cast({{ slot }} as bigint) * grid.slot_s + grid.origin_s) * 1000000)
{%- endmacro %}

{% macro block_of(time) -%}
    cast(epoch_ms({{ time }}) // {{ 1000 * block_s() }} as integer)
{%- endmacro %}

{# Of a relation, or an alias, that has `started_at`, `ended_at` and `slot`. #}
{% macro seconds_in_slot(span) -%}
    date_diff(
        'second',
        greatest({{ span }}.started_at, {{ slot_start(span ~ '.slot') }}),
        least({{ span }}.ended_at, {{ slot_start(span ~ '.slot + 1') }})
    )
{%- endmacro %}

{% macro plus_hours(time, hours) -%}
    ({{ time }} + to_seconds(round(3600 * {{ hours }})))
{%- endmacro %}

{% macro shared_hours(one, other) -%}
    greatest({{ hours(
        'greatest(' ~ one ~ '.started_at, ' ~ other ~ '.started_at)',
        'least(' ~ one ~ '.ended_at, ' ~ other ~ '.ended_at)'
    ) }}, 0)
{%- endmacro %}

{# Data that comes faster than every ten minutes loses a reading now and then. Over such a gap the last one holds. #}
{% macro is_dropout(gap_s, interval_s='interval_s') -%}
    ({{ interval_s }} < {{ var('shortest_slot_s') }} and {{ gap_s }} <= {{ var('longest_dropout_s') }})
{%- endmacro %}

{% macro is_short_gap(started_at, ended_at) -%}
    date_diff('second', {{ started_at }}, {{ ended_at }}) <= {{ var('short_gap_s') }}
{%- endmacro %}

{# The rows of `spans`, cut at the farm's midnights, each piece with its `day`. A span of no length stays one row. #}
{% macro cut_into_days(spans) -%}
    (
        select
            spread.* replace (
                greatest(spread.started_at, days.started_at) as started_at,
                least(spread.ended_at, days.ended_at) as ended_at
            )
        from (
            select
                whole.*,
                cast(unnest(generate_series(
                    coalesce(first_days.day, (select min(day) from {{ ref('int_days') }})), last_days.day, to_days(1)
                )) as date) as day
            from {{ spans }} as whole
            asof left join {{ ref('int_days') }} as first_days on whole.started_at >= first_days.started_at
            asof inner join {{ ref('int_days') }} as last_days
                on greatest(whole.ended_at - to_seconds(1), whole.started_at) >= last_days.started_at
        ) as spread
        inner join {{ ref('int_days') }} as days on spread.day = days.day
        where spread.started_at < days.ended_at
    )
{%- endmacro %}
