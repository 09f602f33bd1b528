-- One row per failure: a downtime event with forced-outage time.
select
    event_id,
    turbine,
    started_at,
    ended_at
from {{ ref('downtime_catalogue') }}
where forced_outage_h > 0
