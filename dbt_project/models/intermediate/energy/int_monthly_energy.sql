-- One row per turbine and month with power readings. `metered_up_h` leaves out the stopped part of those readings.
{{ config(materialized='view') }}

select
    turbine,
    month,
    sum(full_load_h) as full_load_h,
    sum(metered_up_s) / 3600 as metered_up_h
from {{ ref('int_slot_sums') }}
group by turbine, month
