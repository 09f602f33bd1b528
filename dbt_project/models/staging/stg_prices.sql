-- One row per price, in force until the next. The last has no end.
select
    time as started_at,
    lead(time) over (order by time) as ended_at,
    price_per_mwh
from {{ source('raw', 'prices') }}
