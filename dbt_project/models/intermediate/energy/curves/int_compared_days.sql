-- One row per turbine and day with enough wind: by what share it fell short of its usual, judged three ways.
-- `by_curve` is against its own curve, and `by_sisters` is that less what the other turbines' curves show that day,
-- which takes out the weather's part. `by_power` is against the others' power, and needs no anemometer.
-- `smallest_shortfall` is the least that stands out from the turbine's scatter, and null with too few days. The scatter
-- comes from days a week apart, so a long shortfall does not widen it. Three weeks hold about four spells of weather,
-- which makes twice a day's deviation four standard errors.
-- `lasting` is the mean over three weeks of whichever of the first two says less, or nothing if they disagree.
-- `is_pitched` says that its pitch is off its usual, and that the other turbines' is not off likewise.
{% set half_window = "interval '10 days'" %}
{% set least_days = 42 %}
{% set least_shortfall = 0.03 %}
{% set deviation_per_median_step = 1.048 %}

with days as (
    {{ expected_days(ref('int_slot_sums')) }}
),

scaled as (
    select
        turbine,
        day,
        expected_h,
        others_share,
        pitch_deg - median(pitch_deg) over all_days as pitch_move_deg,
        made_h / expected_h / nullif(median(made_h / expected_h) over all_days, 0) as of_curve,
        paired_share / others_share / median(paired_share / others_share) over all_days as of_others
    from days
    where expected_h >= {{ var('least_compared_h') }} and others_share > 0
    window all_days as (partition by turbine)
),

shortfalls as (
    select
        turbine,
        day,
        expected_h,
        others_share,
        1 - of_curve as by_curve,
        1 - of_curve / greatest(median(of_curve) over sisters, 0.5) as by_sisters,
        count(*) over (partition by day) > 1 as has_sisters,
        1 - of_others as by_power,
        abs(pitch_move_deg) >= {{ var('off_pitch_deg') }}
        and abs(pitch_move_deg - median(pitch_move_deg) over sisters) >= {{ var('off_pitch_deg') }} as is_pitched
    from scaled
    window sisters as (partition by day rows between unbounded preceding and unbounded following exclude current row)
),

-- One wild day must not pass for three weak weeks, so these are medians.
rolled as (
    select
        * exclude (has_sisters) replace (if(has_sisters, by_sisters, by_curve) as by_sisters),
        median(by_curve) over weeks as lasting_by_curve,
        median(if(has_sisters, by_sisters, by_curve)) over weeks as lasting_by_sisters
    from shortfalls
    window weeks as (
        partition by turbine order by day
        range between {{ half_window }} preceding and {{ half_window }} following
    )
),

stepped as (
    select
        *,
        abs(by_sisters - lag(by_sisters, 7) over (partition by turbine order by day)) as step
    from rolled
)

select
    * exclude (lasting_by_curve, lasting_by_sisters, step),
    {{ lesser('lasting_by_curve', 'lasting_by_sisters') }} as lasting,
    case
        when count(*) over all_days >= {{ least_days }}
            then greatest(2 * {{ deviation_per_median_step }} * median(step) over all_days, {{ least_shortfall }})
    end as smallest_shortfall
from stepped
window all_days as (partition by turbine)
