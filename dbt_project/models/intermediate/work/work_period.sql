-- One row: the time that the work records cover, so that years of SCADA with no records do not dilute a rate.
-- It is what their sources declare. Failing that it is all observed time, less any lead-in or tail with no visit that
-- is longer than a month and than ten usual gaps between visit days. It is null if no visit is known.
{% set least_quiet_days = 31 %}
{% set least_quiet_gaps = 10 %}
{% set least_visit_days = 10 %}

with by_source as (
    select
        min(period_start) as started_at,
        max(period_end) as ended_at
    from {{ ref('stg_work_files') }}
    group by source
),

declared as (
    select
        max(started_at) as started_at,
        min(ended_at) as ended_at
    from by_source
),

visited as (
    select
        min(from_at) as first_at,
        max(to_at) as last_at,
        count(distinct cast(from_at as date)) as visit_days,
        greatest(
            {{ least_quiet_days }} * 24, {{ least_quiet_gaps }} * {{ hours('min(from_at)', 'max(to_at)') }} / visit_days
        ) as quiet_h,
        visit_days >= {{ least_visit_days }} as can_tell
    from {{ ref('int_visits') }}
),

observed as (
    select
        min(started_at) as first_at,
        max(ended_at) as last_at
    from {{ ref('int_observed_stretches') }}
)

select
    coalesce(declared.started_at, case
        when visited.can_tell and {{ hours('observed.first_at', 'visited.first_at') }} > visited.quiet_h
            then visited.first_at
        when visited.first_at is not null then observed.first_at
    end) as started_at,
    coalesce(declared.ended_at, case
        when visited.can_tell and {{ hours('visited.last_at', 'observed.last_at') }} > visited.quiet_h
            then visited.last_at
        when visited.first_at is not null then observed.last_at
    end) as ended_at
from declared
cross join visited
cross join observed
