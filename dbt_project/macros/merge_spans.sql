{# The union of each turbine's spans. Those that overlap, touch, or lie at most `bridge_h` apart become one. #}
{% macro merge_spans(spans, bridge_h=0, by='turbine') -%}
    select
        {{ by }},
        min(started_at) as started_at,
        max(ended_at) as ended_at
    from (
        select
            *,
            count_if(reach is null or started_at > reach + to_hours({{ bridge_h }}))
                over (partition by {{ by }} order by started_at, ended_at) as island
        from (
            select
                {{ by }},
                started_at,
                ended_at,
                max(ended_at) over (
                    partition by {{ by }} order by started_at, ended_at
                    rows between unbounded preceding and 1 preceding
                ) as reach
            from {{ spans }}
        )
    )
    group by {{ by }}, island
{%- endmacro %}
