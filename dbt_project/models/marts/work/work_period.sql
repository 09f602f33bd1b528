-- One row: the time that the work records cover.
{{ config(materialized='view') }}

select * from {{ ref('int_work_period') }}
