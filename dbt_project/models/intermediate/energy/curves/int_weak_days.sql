-- One row per turbine and day in a span of underperformance or of a drifting anemometer.
{{ config(materialized='view_in_place') }}

select
    turbine,
    first_slot,
    is_loss,
    first_day + cast(unnest(generate_series(0, last_day - first_day)) as integer) as day
from {{ ref('int_weak_spans') }}
