-- One row per signal, turbine and local day.
{{ config(materialized='view') }}

select * from {{ ref('int_signal_days') }}
