-- One row per gap from the end of a failure to the next one or, censored, to the end of its stretch of observed time.
-- The time before a stretch's first failure has no known start, and is no gap.
with chosen as (
    select * from {{ ref('int_failures') }}
    where is_chosen
),

failures as (
    {{ merge_spans('chosen') }}
),

placed as (
    select
        failures.turbine,
        failures.ended_at as started_at,
        least(stretches.ended_at, definitions.counted_to) as stretch_ended_at,
        lead(failures.started_at) over (partition by failures.turbine order by failures.started_at) as next_at
    from failures
    asof inner join {{ ref('int_observed_stretches') }} as stretches
        on failures.turbine = stretches.turbine and failures.ended_at > stretches.started_at
    inner join {{ ref('failure_definitions') }} as definitions on definitions.is_chosen
),

gaps as (
    select
        turbine,
        started_at,
        least(next_at, stretch_ended_at) as ended_at,
        coalesce(next_at < stretch_ended_at, false) as is_failure
    from placed
)

select
    *,
    {{ hours() }} / 24 as duration_days
from gaps
where ended_at > started_at
