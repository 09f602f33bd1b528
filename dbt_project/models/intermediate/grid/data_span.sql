-- One row: the farm's earliest and latest time. `as_of` stands in for the present; the wall clock never does.
-- Planned work and forecasts can lie in the future, so only SCADA and logs count.
with spans as (
    select
        min(first_at) as started_at,
        max(last_at + to_seconds(interval_s)) as ended_at
    from {{ ref('stg_scada_blocks') }}
    union all
    select
        min(started_at) as started_at,
        max(ended_at) as ended_at
    from {{ ref('stg_log_files') }}
)

select
    min(started_at) as data_from,
    max(ended_at) as as_of
from spans
