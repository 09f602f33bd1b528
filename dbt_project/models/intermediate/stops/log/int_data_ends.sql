-- One row per turbine that a source covers: where its log ends, and where all its data does.
{{ config(materialized='view_in_place') }}

with spans as (
    select
        turbine,
        ended_at,
        true as is_log
    from {{ ref('int_log_coverage') }}
    union all
    select
        turbine,
        ended_at,
        false as is_log
    from {{ ref('int_scada_coverage') }}
)

select
    turbine,
    max(ended_at) filter (where is_log) as log_ended_at,
    max(ended_at) filter (where not is_log) as scada_ended_at,
    max(ended_at) as data_ended_at
from spans
group by turbine
