-- One row per turbine and day: what it made while it ran free, and what its sound curve gives, in full-load hours.
-- `weather_factor` is how the sound turbines did against their curves that day.
with days as (
    {{ expected_days(ref('int_sound_sums')) }}
)

select
    days.turbine,
    days.day,
    days.made_h,
    days.expected_h,
    weak.first_slot as weak_span,
    coalesce(median(case
        when weak.day is null and days.expected_h >= {{ var('least_compared_h') }} then days.made_h / days.expected_h
    end) over (partition by days.day), 1) as weather_factor
from days
left join {{ ref('int_weak_days') }} as weak on days.turbine = weak.turbine and days.day = weak.day
