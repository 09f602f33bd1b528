{# Each row of `variants` (variant, definition and the three limits) with the failure candidates that pass its two
   least limits. `starts_failure` is false for one that its grouping limit joins to the one before. #}
{% macro apply_limits(variants) -%}
    select
        variants.variant,
        candidates.*,
        variants.grouping_h = 0 or coalesce(
            {{ hours('max(candidates.ended_at) over earlier', 'candidates.started_at') }} > variants.grouping_h, true
        ) as starts_failure
    from {{ variants }} as variants
    inner join {{ ref('int_failure_candidates') }} as candidates
        on
            variants.definition = candidates.definition
            and candidates.duration_h >= variants.min_downtime_h
            and coalesce(candidates.active_repair_h, 0) >= variants.min_repair_h
    window earlier as (
        partition by variants.variant, candidates.turbine, candidates.grouping_key
        order by candidates.started_at rows between unbounded preceding and 1 preceding
    )
{%- endmacro %}
