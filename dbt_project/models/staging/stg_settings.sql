-- One row: the settings of farm.yml that have a single value.
select * from {{ source('raw', 'settings') }}
