-- One row per stop inferred from power alone.
-- In an unbroken run of idle intervals, the stop lasts from the first in which there should have been power to the
-- last. So a calm in the middle does not cut a long stop in two, and a calm at either end is no downtime.
{{ config(materialized='view') }}

select
    turbine,
    min(started_at) as started_at,
    max(ended_at) as ended_at,
    idle_from,
    idle_to,
    is_frozen
from {{ ref('int_idle_spans') }}
group by turbine, idle_from, idle_to, is_frozen
