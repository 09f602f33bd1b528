-- One row per definition and failure. A failure that groups several stops has the first one's id, the first
-- assembly that is named, and the gravest class.
with variants as (
    select
        definition as variant,
        *
    from {{ ref('failure_definitions') }}
),

limited as (
    {{ apply_limits('variants') }}
),

numbered as (
    select
        *,
        count_if(starts_failure) over (
            partition by definition, turbine, grouping_key
            order by started_at asc, starts_failure desc rows unbounded preceding
        ) as failure_no
    from limited
)

select
    row_number() over () as failure_id,
    numbered.definition,
    numbered.turbine,
    min(numbered.started_at) as started_at,
    max(numbered.ended_at) as ended_at,
    min(numbered.event_id) as event_id,
    list(numbered.event_id) as event_ids,
    count(numbered.event_id) as events,
    sum(numbered.duration_h) as downtime_h,
    sum(numbered.active_repair_h) as active_repair_h,
    arg_min(numbered.assembly, numbered.started_at) as assembly,
    any_value(variants.is_chosen) as is_chosen,
    {{ gravest('numbered.repair_class') }} as repair_class,
    {{ gravest('numbered.severity_by_cost') }} as severity_by_cost
from numbered
inner join variants on numbered.definition = variants.definition
group by numbered.definition, numbered.turbine, numbered.grouping_key, numbered.failure_no
