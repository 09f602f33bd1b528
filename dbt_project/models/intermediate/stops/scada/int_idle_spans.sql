-- One row per unbroken span in which a turbine made no power though there should have been some.
-- `idle_from` to `idle_to` is the whole run of idle intervals that it lies in, calms and short gaps included. A run
-- `is_frozen` if its wind reading is stuck at a calm and its temperature is still too: it may be a dead logger's.
-- It `is_sure` enough to speak against a log if there was no storm, and its own wind says so. Only where that reads
-- nothing do the weather, or the other turbines if most of them produce.
{% set dead_anemometer_ms = 1 %}

with idle as (
    select
        marks.turbine,
        marks.started_at,
        marks.ended_at,
        marks.wind_speed_ms,
        marks.ambient_temp_c,
        {{ slot_of('marks.started_at + (marks.ended_at - marks.started_at) / 2') }} as slot,
        not grid.is_regular as shares_slot,
        not coalesce(
            lag(marks.next_at) over in_order = marks.started_at
            and {{ is_short_gap('lag(marks.ended_at) over in_order', 'marks.started_at') }},
            false
        ) as starts_run
    from {{ ref('int_scada_marks') }} as marks
    cross join {{ ref('int_slot_grid') }} as grid
    where marks.is_idle
    window in_order as (partition by marks.turbine order by marks.started_at)
),

-- With data finer than a slot, the turbine's own mean is among the producers': it is no witness against itself.
own_power as materialized (
    select
        slots.turbine,
        slots.slot,
        slots.power_share
    from {{ ref('int_slots') }} as slots
    semi join idle on slots.turbine = idle.turbine and slots.slot = idle.slot and idle.shares_slot
    where slots.power_share > {{ var('idle_share') }}
),

judged as (
    select
        idle.turbine,
        idle.started_at,
        idle.ended_at,
        idle.wind_speed_ms,
        idle.ambient_temp_c,
        idle.starts_run,
        coalesce(
            idle.wind_speed_ms >= settings.stop_wind_ms,
            farm.producing = 0 and weather.wind_speed_ms >= settings.stop_weather_wind_ms,
            false
        )
        or (farm.producing_share - coalesce(own_power.power_share, 0))
        / nullif(farm.producing - if(own_power.slot is null, 0, 1), 0) >= settings.stop_neighbour_share as is_due,
        coalesce(case
            when idle.wind_speed_ms >= {{ dead_anemometer_ms }}
                then
                    idle.wind_speed_ms >= settings.stop_wind_ms
                    and idle.wind_speed_ms < {{ var('storm_stop_wind_ms') }}
            when farm.producing = 0 then weather.wind_speed_ms < {{ var('storm_stop_wind_ms') }}
            else farm.producing >= (farm.metered - 1) / 2
        end, false) as is_sure
    from idle
    cross join {{ ref('stg_settings') }} as settings
    left join {{ ref('int_slot_totals') }} as farm on idle.slot = farm.slot
    left join own_power on idle.turbine = own_power.turbine and idle.slot = own_power.slot
    left join {{ ref('stg_weather') }} as weather on date_trunc('hour', idle.started_at) = weather.hour_at
),

stepped as (
    select
        *,
        count_if(starts_run) over in_order as run,
        row_number() over in_order as step
    from judged
    window in_order as (partition by turbine order by started_at)
),

spans as (
    select
        turbine,
        run,
        is_due,
        is_sure,
        min(started_at) as started_at,
        max(ended_at) as ended_at,
        count(wind_speed_ms) as wind_readings,
        min(wind_speed_ms) as least_wind_ms,
        max(wind_speed_ms) as most_wind_ms,
        min(ambient_temp_c) as least_temp_c,
        max(ambient_temp_c) as most_temp_c
    from (
        select
            *,
            step - row_number() over (partition by turbine, is_due, is_sure order by step) as streak
        from stepped
    ) as numbered
    group by turbine, run, is_due, is_sure, streak
),

in_runs as (
    select
        *,
        min(started_at) over (partition by turbine, run) as idle_from,
        max(ended_at) over (partition by turbine, run) as idle_to
    from spans
    qualify is_due
)

select
    spans.turbine,
    spans.started_at,
    spans.ended_at,
    spans.is_sure,
    spans.idle_from,
    spans.idle_to,
    coalesce(
        sum(spans.wind_readings) over whole_run > 2
        and min(spans.least_wind_ms) over whole_run = max(spans.most_wind_ms) over whole_run
        and max(spans.most_wind_ms) over whole_run < settings.stop_wind_ms
        and min(spans.least_temp_c) over whole_run is not distinct from max(spans.most_temp_c) over whole_run,
        false
    ) as is_frozen
from in_runs as spans
cross join {{ ref('stg_settings') }} as settings
window whole_run as (partition by spans.turbine, spans.run)
