-- One row per component in the settings.
select * from {{ source('raw', 'components') }}
