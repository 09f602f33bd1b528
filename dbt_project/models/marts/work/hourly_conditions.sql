-- One row per hour of the farm's data: its waves, and what a running turbine makes.
{{ config(materialized='view') }}

select * from {{ ref('int_hourly_conditions') }}
