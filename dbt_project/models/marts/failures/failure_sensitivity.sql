-- One row per definition, limit and value of that limit; the other two limits stay as the definition has them.
-- `availability` is what the farm's would be if only these failures' downtime counted.
with sweep as (
    select unnest([0, 0.5, 1, 2, 5, 10, 24, 48, 72]) as hours_value
),

limits as (
    select unnest(['min_downtime_h', 'grouping_h', 'min_repair_h']) as limit_name
),

recorded as (
    select count(kind) > 0 as has_repair_times from {{ ref('int_stop_tasks') }}
),

variants as (
    select
        row_number() over (order by definitions.definition, limits.limit_name, sweep.hours_value) as variant,
        definitions.definition,
        limits.limit_name,
        cast(sweep.hours_value as double) as value,
        if(limits.limit_name = 'min_downtime_h', sweep.hours_value, definitions.min_downtime_h) as min_downtime_h,
        if(limits.limit_name = 'grouping_h', sweep.hours_value, definitions.grouping_h) as grouping_h,
        if(limits.limit_name = 'min_repair_h', sweep.hours_value, definitions.min_repair_h) as min_repair_h
    from {{ ref('failure_definitions') }} as definitions
    cross join limits
    cross join sweep
    cross join recorded
    where definitions.lacks is null and (limits.limit_name <> 'min_repair_h' or recorded.has_repair_times)
),

limited as (
    {{ apply_limits('variants') }}
),

by_event as (
    select
        variant,
        count_if(starts_failure) as failures,
        max(duration_h) as down_h
    from limited
    group by variant, event_id
),

exposure as (
    select
        definition,
        sum(observed_h) as observed_h
    from {{ ref('exposure') }}
    group by definition
)

select
    variants.definition,
    variants.limit_name as "limit",  -- noqa: RF06
    variants.value,
    cast(coalesce(sum(by_event.failures), 0) as bigint) as failures,
    coalesce(sum(by_event.failures), 0) * {{ hours_per_year() }} / exposure.observed_h as rate_per_year,
    1 - coalesce(sum(by_event.down_h), 0) / exposure.observed_h as availability
from variants
inner join exposure on variants.definition = exposure.definition
left join by_event on variants.variant = by_event.variant
group by variants.definition, variants.limit_name, variants.value, exposure.observed_h
