-- One row per component in the settings and task on it.
{{ config(materialized='view') }}

select * from {{ ref('int_component_work') }}
