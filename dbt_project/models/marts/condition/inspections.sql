-- One row per inspection of a component.
{{ config(materialized='view') }}

select * from {{ ref('stg_inspections') }}
