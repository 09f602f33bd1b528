-- One row per turbine and stretch of observed time.
-- Holes of up to a day are bridged: a failure could hide in a longer one.
{% set longest_hole_h = 24 %}

with observed as (
    select * from {{ ref('int_segments') }}
    where is_observed
)

{{ merge_spans('observed', bridge_h=longest_hole_h) }}
