-- One row per failure definition, built in or the farm's own.
select * from {{ source('raw', 'failure_definitions') }}
