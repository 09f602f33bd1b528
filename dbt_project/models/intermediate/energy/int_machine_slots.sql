-- One row per machine and slot with SCADA. In this folder `turbine` holds the machine's name: see macros/machines.sql.
{{ config(materialized='view_in_place') }}

select * exclude (machine) replace (machine as turbine) from {{ ref('int_slots') }}
