-- One row per stop shown by `ready_s`.
with placed as (
    select * from {{ ref('int_down_intervals') }}
),

pieces as (
    select
        turbine,
        started_at,
        started_at + to_seconds(down_s - late_s) as ended_at
    from placed
    where down_s > late_s
    union all
    select
        turbine,
        ended_at - to_seconds(late_s) as started_at,
        ended_at
    from placed
    where late_s > 0
)

{{ merge_spans('pieces') }}
