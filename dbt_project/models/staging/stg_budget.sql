-- One row per budgeted month: `2024-03` for one year's, or `03` for every year's.
select
    month,
    energy_mwh,
    if(availability > 1, availability / 100, availability) as availability
from {{ source('raw', 'budget') }}
