-- One row per price, for as long as it holds. A series ends one step after its last row. A tariff's last row has no
-- end, unless it states one; a date there is the last day of the tariff.
-- Where sources overlap, the price that began last stands.
with priced as (
    select * from {{ source('raw', 'prices') }}
    where price_per_mwh is not null
),

held as (
    select
        stepped.time as started_at,
        stepped.price_per_mwh,
        case
            when not stepped.is_tariff and stepped.step_s >= {{ var('shortest_month_s') }}
                then {{ to_utc(
                    to_local('stepped.time', 'settings.timezone') ~ ' + to_months(1)', 'settings.timezone'
                ) }}
            when not stepped.is_tariff then stepped.time + to_seconds(stepped.step_s)
            when lead(stepped.time) over in_source is not null then lead(stepped.time) over in_source
            when cast({{ to_local('stepped.valid_until', 'settings.timezone') }} as time) = time '00:00'
                then stepped.valid_until + to_days(1)
            else stepped.valid_until
        end as ended_at
    from ({{ with_steps('priced', by='source_no') }}) as stepped
    cross join {{ source('raw', 'settings') }} as settings
    window in_source as (partition by stepped.source_no order by stepped.time)
)

select
    started_at,
    least(ended_at, lead(started_at) over (order by started_at)) as ended_at,
    price_per_mwh
from held
