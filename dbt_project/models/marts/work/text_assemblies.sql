-- One row per distinct text that a rule gives an assembly.
{{ config(materialized='view') }}

select * from {{ ref('int_text_assemblies') }}
