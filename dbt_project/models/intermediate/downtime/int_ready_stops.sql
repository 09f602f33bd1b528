-- One row per stop shown by `ready_s`.
-- An interval gives the seconds lost but not their place in it, so they go next to a neighbour that was also down.
with down as (
    select
        turbine,
        started_at,
        ended_at,
        round(down_share * date_diff('second', started_at, ended_at)) as down_s,
        coalesce(lag(ended_at) over in_order = started_at, false) as follows_down,
        coalesce(lead(started_at) over in_order = ended_at, false) as precedes_down
    from {{ ref('int_scada_marks') }}
    where down_share > 0
    window in_order as (partition by turbine order by started_at)
),

placed as (
    select
        *,
        case
            when follows_down and precedes_down then floor(down_s / 2)
            when precedes_down then down_s
            else 0
        end as late_s
    from down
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
