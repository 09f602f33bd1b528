{# Joins of spans, which each have `turbine`, `started_at` and `ended_at`. On the turbine alone, such a join compares
   every pair of a turbine's rows. So both sides are spread over their days, and only rows of one day are compared:

       from {{ by_day('stops') }} as stops
       inner join {{ by_day('visits') }} as visits on {{ overlaps('stops', 'visits') }}
#}

{# Times before 1990 or after 2060, such as an end that stands for never, share the first or the last day. #}
{% macro day_no(time) -%}
    least(greatest(epoch_ms({{ time }}) // 86400000, 7305), 33237)
{%- endmacro %}

{% macro by_day(spans) -%}
    (
        select
            *,
            unnest(generate_series({{ day_no('started_at') }}, {{ day_no('ended_at') }})) as day_no
        from {{ spans }}
        where started_at <= ended_at
    )
{%- endmacro %}

{# A pair that shares several days is met once, on the first. #}
{% macro meet_once(one, other) -%}
    {{ one }}.turbine = {{ other }}.turbine and {{ one }}.day_no = {{ other }}.day_no
    and {{ one }}.day_no = {{ day_no('greatest(' ~ one ~ '.started_at, ' ~ other ~ '.started_at)') }}
{%- endmacro %}

{% macro overlaps(one, other) -%}
    {{ meet_once(one, other) }}
    and {{ one }}.started_at < {{ other }}.ended_at and {{ one }}.ended_at > {{ other }}.started_at
{%- endmacro %}

{# The rows of `spans` that overlap none of `others`. #}
{% macro apart_from(spans, others) -%}
    select spans.* from {{ spans }} as spans
    asof left join ({{ merge_spans(others) }}) as latest
        on spans.turbine = latest.turbine and spans.ended_at > latest.started_at
    where coalesce(latest.ended_at <= spans.started_at, true)
{%- endmacro %}
