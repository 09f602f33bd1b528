-- One row per signal, turbine and local day: what the diagnostic agents read. Nothing in it depends on a later day.
-- Means are over the producing hours with a plausible reading. `warmth_1h` and `warmth_4h` are the power of the hours
-- before those, for thermal lag. `rise_per_h` is the upper quartile of a counter's hourly rises, leaving out its
-- resets and its gaps of over a week. Hours are rounded, or the order of a sum would decide
-- whether 18 readings make 3.
{{ by_period('int_scada_digests') }}
{% set signals = watched_signals() %}
{% set longest_gap_h = 7 * 24 %}

with hours as not materialized (
    select * from {{ ref('int_signal_hours') }}
    where hour_at >= {{ first_period_at(days_before=9) }}
),

calendar as (
    select
        stamps.hour_at,
        cast({{ to_local('stamps.hour_at', 'settings.timezone') }} as date) as day
    from (select distinct hour_at from hours) as stamps
    cross join {{ ref('stg_settings') }} as settings
),

judged as (
    select
        hours.*,
        calendar.day,
        {% for column, lowest, highest, _ in signals %}
            hours.{{ column }}_least >= {{ lowest }} and hours.{{ column }}_most < {{ highest }}
                as {{ column }}_is_plausible,
            if({{ column }}_is_plausible and hours.{{ column }}_mean is not null, hours.producing_h, 0)
                as {{ column }}_h,
        {% endfor %}
        coalesce(earlier.hour_share, hours.hour_share) as warmth_1h,
        coalesce(earliest.hour_share, earlier.hour_share, hours.hour_share) as warmth_4h
    from hours
    inner join calendar on hours.hour_at = calendar.hour_at
    left join hours as earlier on hours.turbine = earlier.turbine and hours.hour_at - to_hours(1) = earlier.hour_at
    left join hours as earliest on hours.turbine = earliest.turbine and hours.hour_at - to_hours(4) = earliest.hour_at
),

days as (
    select
        turbine,
        day,
        round(sum(producing_h), 6) as producing_h,
        max(hour_share) - min(hour_share) as power_range,
        unnest([
            {% for column, _, _, _ in signals %}
                struct_pack(
                    signal_column := '{{ column }}',
                    plausible_h := round(sum(if({{ column }}_is_plausible, reported_h, 0)), 6),
                    absurd_h := round(sum(if(not {{ column }}_is_plausible, reported_h, 0)), 6),
                    measured_h := round(sum({{ column }}_h), 6),
                    is_flat := min({{ column }}_least) = max({{ column }}_most),
                    measured := {{ weighted_mean(column ~ '_mean', column ~ '_h') }},
                    power_share := {{ weighted_mean('power_share', column ~ '_h') }},
                    power_squared := {{ weighted_mean('power_share * power_share', column ~ '_h') }},
                    warmth_1h := {{ weighted_mean('warmth_1h', column ~ '_h') }},
                    warmth_4h := {{ weighted_mean('warmth_4h', column ~ '_h') }},
                    rotor_speed_rpm := {{ weighted_mean('rotor_speed_rpm', column ~ '_h') }},
                    ambient_temp_c := {{ weighted_mean('ambient_temp_c', column ~ '_h') }}
                ){{ ',' if not loop.last }}
            {% endfor %}
        ]) as summary
    from judged
    group by turbine, day
),

counts as (
    {% for column, lowest, highest, is_counter in signals %}
        select
            '{{ column }}' as signal_column,
            turbine,
            hour_at,
            {{ column }}_least < lag({{ column }}_most) over in_order as is_reset,
            {{ hours('lag(hour_at) over in_order', 'hour_at') }} as gap_h,
            ({{ column }}_most - lag({{ column }}_most) over in_order) / gap_h as rise
        from hours
        where {{ is_counter | lower }} and {{ column }}_least >= {{ lowest }} and {{ column }}_most < {{ highest }}
        window in_order as (partition by turbine order by hour_at)
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

rises as (
    select
        counts.signal_column,
        counts.turbine,
        calendar.day,
        quantile_disc(counts.rise, 0.75) as rise_per_h
    from counts
    inner join calendar on counts.hour_at = calendar.hour_at
    where not counts.is_reset and counts.gap_h <= {{ longest_gap_h }}
    group by counts.signal_column, counts.turbine, calendar.day
),

by_signal as (
    select
        * exclude (summary),
        unnest(summary)  -- noqa: AL03
    from days
)

select
    signals.signal,
    {{ period_of('cast(by_signal.day as timestamp)') }} as period,
    by_signal.* exclude (signal_column),  -- noqa: RF02
    rises.rise_per_h
from by_signal
inner join {{ ref('stg_signals') }} as signals on by_signal.signal_column = signals.signal_column
left join rises
    on by_signal.signal_column = rises.signal_column and by_signal.turbine = rises.turbine and by_signal.day = rises.day
