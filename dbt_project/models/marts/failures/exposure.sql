-- One row per failure definition and turbine: the time over which its failures are counted.
{{ config(materialized='view') }}

select * from {{ ref('int_exposure') }}
