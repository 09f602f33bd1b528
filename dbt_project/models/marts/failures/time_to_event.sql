-- One row per gap between interventions (Anderson 2024, table 6.5): for the turbine, with no `assembly`, and again for
-- each assembly that has failed. A failure is an event. Other work, another assembly's failure and the end of
-- observation censor. The time before a stretch's first intervention has no known start, and is no gap.
with chosen as (
    select * from {{ ref('int_failures') }}
    where is_chosen
),

marks as (
    select
        turbine,
        started_at,
        ended_at,
        true as is_failure,
        coalesce(assembly, 'unassigned') as assembly
    from chosen
    union all by name
    select
        turbine,
        started_at,
        ended_at,
        false as is_failure,
        maintenance_type
    from {{ ref('int_explained_stops') }}
    where visits > 0
),

spans as (
    {{ merge_spans('marks') }}
),

interventions as (
    select
        spans.turbine,
        spans.started_at,
        spans.ended_at,
        bool_or(marks.is_failure) as is_failure,
        list(marks.assembly) filter (where marks.is_failure) as assemblies,
        arg_max(marks.maintenance_type, marks.ended_at) as maintenance_type
    from marks
    asof inner join spans on marks.turbine = spans.turbine and marks.started_at >= spans.started_at
    group by spans.turbine, spans.started_at, spans.ended_at
),

followed as (
    select
        interventions.turbine,
        interventions.ended_at as started_at,
        case
            when interventions.maintenance_type in ('annual_service', 'inspection') then interventions.maintenance_type
        end as follows,
        least(stretches.ended_at, definitions.counted_to) as stretch_ended_at,
        lead(interventions.started_at) over in_order as next_at,
        lead(interventions.is_failure) over in_order as next_is_failure,
        lead(interventions.assemblies) over in_order as next_assemblies
    from interventions
    asof inner join {{ ref('int_observed_stretches') }} as stretches
        on interventions.turbine = stretches.turbine and interventions.ended_at > stretches.started_at
    inner join {{ ref('failure_definitions') }} as definitions on definitions.is_chosen and definitions.lacks is null
    window in_order as (partition by interventions.turbine order by interventions.started_at)
),

scopes as (
    select cast(null as text) as assembly
    union
    select assembly from chosen
)

select
    scopes.assembly,
    followed.turbine,
    followed.started_at,
    least(followed.next_at, followed.stretch_ended_at) as ended_at,
    {{ hours('followed.started_at', 'least(followed.next_at, followed.stretch_ended_at)') }} / 24 as duration_days,
    coalesce(
        followed.next_at < followed.stretch_ended_at and followed.next_is_failure
        and (scopes.assembly is null or list_contains(followed.next_assemblies, scopes.assembly)),
        false
    ) as is_failure,
    followed.follows,
    year({{ to_local('followed.started_at', 'settings.timezone') }}) as year,
    month({{ to_local('followed.started_at', 'settings.timezone') }}) as month
from followed
cross join scopes
cross join {{ ref('stg_settings') }} as settings
where least(followed.next_at, followed.stretch_ended_at) > followed.started_at
