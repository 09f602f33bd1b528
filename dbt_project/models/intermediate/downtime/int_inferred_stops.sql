-- One row per stop inferred from power alone.
-- In an unbroken run of idle intervals, the stop lasts from the first in which there should have been power to the
-- last. So a calm in the middle does not cut a long stop in two, and a calm at either end is no downtime.
with idle as (
    select
        marks.turbine,
        marks.started_at,
        marks.ended_at,
        marks.wind_speed_ms,
        {{ slot_of('marks.started_at + (marks.ended_at - marks.started_at) / 2') }} as slot,
        not grid.is_regular as shares_slot,
        coalesce(
            lag(marks.ended_at) over (partition by marks.turbine order by marks.started_at) < marks.started_at, true
        )
            as starts_run
    from {{ ref('int_scada_marks') }} as marks
    cross join {{ ref('int_slot_grid') }} as grid
    where marks.is_idle
),

-- With data finer than a slot, the turbine's own mean is among the producers': it is no witness against itself.
own as materialized (
    select
        slots.turbine,
        slots.slot,
        slots.power_share
    from {{ ref('int_slots') }} as slots
    semi join idle on slots.turbine = idle.turbine and slots.slot = idle.slot and idle.shares_slot
    where slots.power_share > 0.001
),

judged as (
    select
        idle.turbine,
        idle.started_at,
        idle.ended_at,
        count_if(idle.starts_run) over (partition by idle.turbine order by idle.started_at) as run,
        coalesce(
            idle.wind_speed_ms >= settings.stop_wind_ms,
            farm.producing = 0 and weather.wind_speed_ms >= settings.stop_weather_wind_ms,
            false
        )
        or (farm.producing_share - coalesce(own.power_share, 0))
        / nullif(farm.producing - if(own.slot is null, 0, 1), 0) >= settings.stop_neighbour_share as is_due
    from idle
    cross join {{ source('raw', 'settings') }} as settings
    left join {{ ref('int_slot_totals') }} as farm on idle.slot = farm.slot
    left join own on idle.turbine = own.turbine and idle.slot = own.slot
    left join {{ ref('stg_weather') }} as weather on date_trunc('hour', idle.started_at) = weather.hour_at
)

select
    turbine,
    min(started_at) as started_at,
    max(ended_at) as ended_at
from judged
where is_due
group by turbine, run
