-- One row per machine, with its name in `turbine`: see macros/machines.sql.
{{ config(materialized='view_in_place') }}

select
    machine as turbine,
    turbine as site,
    rated_power_kw,
    latitude,
    longitude,
    started_at,
    ended_at
from {{ ref('stg_machines') }}
