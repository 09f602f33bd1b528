-- One row per reading of the farm's meter, with the interval that it is for. A reading at the start of a month is for
-- that month, unless the next follows sooner. Where sources overlap, the one with the shorter intervals stands.
-- A source whose readings are all dated on a month's last day is by month too.
with dated as (
    select
        meter.*,
        {{ to_local('meter.time', 'settings.timezone') }} as local_time,
        bool_and(cast(local_time as date) = last_day(local_time)) over in_source
        and count(*) over in_source = count(distinct cast(local_time as date)) over in_source as is_month_end,
        settings.timezone
    from {{ source('raw', 'meter') }} as meter
    cross join {{ source('raw', 'settings') }} as settings
    window in_source as (partition by meter.source_no)
),

started as (
    select
        * replace (if(is_month_end, {{ to_utc("date_trunc('month', local_time)", 'timezone') }}, time) as time)
    from dated
),

timed as (
    select
        stepped.time as started_at,
        stepped.energy_mwh,
        {{ to_local('stepped.time', 'stepped.timezone') }} as local_start,
        case
            when
                local_start = date_trunc('month', local_start)
                and coalesce(stepped.step_s >= {{ var('shortest_month_s') }}, true)
                then {{ to_utc('local_start + to_months(1)', 'stepped.timezone') }}
            else stepped.time + to_seconds(coalesce(stepped.step_s, stepped.interval_s))
        end as ended_at
    from ({{ with_steps('started', by='source_no') }}) as stepped
)

select
    started_at,
    ended_at,
    energy_mwh
from timed
where energy_mwh is not null
qualify coalesce(ended_at <= lead(started_at) over (order by started_at), true)
