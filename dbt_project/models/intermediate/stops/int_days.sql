-- One row per calendar day in the farm's zone, for every month from the first data to the last.
with dates as (
    select
        month,
        unnest(range(month, month + to_months(1), to_days(1))) as local_day
    from {{ ref('int_months') }}
)

select
    cast(dates.local_day as date) as day,
    dates.month,
    {{ to_utc('dates.local_day', 'settings.timezone') }} as started_at,
    {{ to_utc('dates.local_day + to_days(1)', 'settings.timezone') }} as ended_at
from dates
cross join {{ ref('stg_settings') }} as settings
