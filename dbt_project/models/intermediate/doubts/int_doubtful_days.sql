-- One row per turbine and local day with hours that unsettled doubts could move. Doubts may overlap, and an hour counts
-- once.
with pieces as (
    select
        doubtful.turbine,
        doubtful.is_stopped,
        doubtful.ended_at,
        greatest(doubtful.started_at, max(doubtful.ended_at) over (
            partition by doubtful.turbine order by doubtful.started_at, doubtful.ended_at
            rows between unbounded preceding and 1 preceding
        )) as started_at
    from {{ ref('int_doubtful_time') }} as doubtful
),

apart as (
    select * from pieces
    where ended_at > started_at
)

select
    turbine,
    day,
    sum(if(is_stopped, {{ hours() }}, 0)) as maybe_up_h,
    sum(if(is_stopped, 0, {{ hours() }})) as maybe_down_h
from {{ cut_into_days('apart') }} as cut
group by turbine, day
