-- One row: the farm's earliest and latest time.
{{ config(materialized='view') }}

select * from {{ ref('int_data_span') }}
