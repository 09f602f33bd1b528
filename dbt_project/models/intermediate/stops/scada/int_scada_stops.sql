-- One row per stop that SCADA shows: by its readiness, or else inferred from power alone.
-- In an unbroken run of idle intervals, from `idle_from` to `idle_to`, an inferred stop lasts from the first in which
-- there should have been power to the last. So a calm in the middle does not cut a long stop in two, and a calm at
-- either end is no downtime.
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
),

unready as (
    {{ merge_spans('pieces') }}
)

select
    turbine,
    started_at,
    ended_at,
    'ready_s' as evidence,
    started_at as idle_from,
    ended_at as idle_to,
    false as is_frozen
from unready
union all
select
    turbine,
    min(started_at) as started_at,
    max(ended_at) as ended_at,
    'inferred' as evidence,
    idle_from,
    idle_to,
    is_frozen
from {{ ref('int_idle_spans') }}
group by turbine, idle_from, idle_to, is_frozen
