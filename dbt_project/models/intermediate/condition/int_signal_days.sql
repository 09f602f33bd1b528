-- One row per signal, turbine and local day: what the diagnostic agents read. Nothing in it depends on a later day.
-- Means are over the producing hours with a plausible reading. `warmth_1h` and `warmth_4h` are the power of the hours
-- before those, for thermal lag. `rise_per_h` is the upper quartile of a counter's hourly rises, leaving out its
-- resets.
with hours as materialized (
    select * from {{ ref('int_signal_hours') }}
),

calendar as (
    select
        stamps.hour_at,
        cast({{ to_local('stamps.hour_at', 'settings.timezone') }} as date) as day
    from (select distinct hour_at from hours) as stamps
    cross join {{ source('raw', 'settings') }} as settings
),

lagged as (
    select
        hours.*,
        calendar.day,
        coalesce(earlier.hour_share, hours.hour_share) as warmth_1h,
        coalesce(earliest.hour_share, earlier.hour_share, hours.hour_share) as warmth_4h
    from hours
    inner join calendar on hours.hour_at = calendar.hour_at
    left join hours as earlier on hours.turbine = earlier.turbine and hours.hour_at - to_hours(1) = earlier.hour_at
    left join hours as earliest on hours.turbine = earliest.turbine and hours.hour_at - to_hours(4) = earliest.hour_at
),

by_signal as (
    unpivot lagged on columns('^(signal_.*|wind_speed_ms)$') into name signal_column value summary
),

judged as (
    select
        by_signal.*,
        signals.signal,
        by_signal.summary['least'] >= signals.lowest and by_signal.summary['most'] < signals.highest as is_plausible,
        if(is_plausible and by_signal.summary['mean'] is not null, by_signal.producing_h, 0) as weight
    from by_signal
    inner join {{ source('raw', 'signals') }} as signals on by_signal.signal_column = signals.signal_column
),

days as (
    select
        signal,
        turbine,
        day,
        sum(producing_h) as producing_h,
        sum(if(is_plausible, reported_h, 0)) as plausible_h,
        sum(if(not is_plausible, reported_h, 0)) as absurd_h,
        sum(weight) as measured_h,
        sum(weight * summary['mean']) / nullif(sum(weight), 0) as measured,
        min(summary['least']) = max(summary['most']) as is_flat,
        max(hour_share) - min(hour_share) as power_range,
        sum(weight * power_share) / nullif(sum(weight), 0) as power_share,
        sum(weight * power_share * power_share) / nullif(sum(weight), 0) as power_squared,
        sum(weight * warmth_1h) / nullif(sum(weight), 0) as warmth_1h,
        sum(weight * warmth_4h) / nullif(sum(weight), 0) as warmth_4h,
        sum(weight * rotor_speed_rpm) / nullif(sum(if(rotor_speed_rpm is null, 0, weight)), 0) as rotor_speed_rpm,
        sum(weight * ambient_temp_c) / nullif(sum(if(ambient_temp_c is null, 0, weight)), 0) as ambient_temp_c
    from judged
    group by signal, turbine, day
),

counts as (
    select
        by_signal.turbine,
        by_signal.day,
        signals.signal,
        by_signal.summary['least'] < lag(by_signal.summary['most']) over in_order as is_reset,
        (by_signal.summary['most'] - lag(by_signal.summary['most']) over in_order)
        / {{ hours('lag(by_signal.hour_at) over in_order', 'by_signal.hour_at') }} as rise
    from by_signal
    inner join {{ source('raw', 'signals') }} as signals
        on by_signal.signal_column = signals.signal_column and signals.is_counter
    where by_signal.summary['least'] >= signals.lowest and by_signal.summary['most'] < signals.highest
    window in_order as (partition by signals.signal, by_signal.turbine order by by_signal.hour_at)
),

rises as (
    select
        signal,
        turbine,
        day,
        quantile_disc(rise, 0.75) as rise_per_h
    from counts
    where not is_reset
    group by signal, turbine, day
)

select
    days.*,
    rises.rise_per_h
from days
left join rises on days.signal = rises.signal and days.turbine = rises.turbine and days.day = rises.day
