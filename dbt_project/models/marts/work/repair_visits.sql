-- One row per visit of a repair that a night shift could change.
{{ config(materialized='view') }}

select * from {{ ref('int_repair_visits') }}
