-- One row per reading of the farm's meter, with the interval that it is for. A reading at the start of a month is for
-- that month, unless the next follows sooner. Where sources overlap, the one with the shorter intervals stands.
with timed as (
    select
        stepped.time as started_at,
        stepped.energy_mwh,
        {{ to_local('stepped.time', 'settings.timezone') }} as local_start,
        case
            when
                local_start = date_trunc('month', local_start)
                and coalesce(stepped.step_s >= {{ var('shortest_month_s') }}, true)
                then {{ to_utc('local_start + to_months(1)', 'settings.timezone') }}
            else stepped.time + to_seconds(coalesce(stepped.step_s, stepped.interval_s))
        end as ended_at
    from ({{ with_steps(source('raw', 'meter'), by='source_no') }}) as stepped
    cross join {{ source('raw', 'settings') }} as settings
)

select
    started_at,
    ended_at,
    energy_mwh
from timed
where energy_mwh is not null
qualify coalesce(ended_at <= lead(started_at) over (order by started_at), true)
