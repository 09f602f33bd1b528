{# One row per turbine and wind speed bin: its mean power, wind and temperature, and the curve's slope there.
   It is fitted on `trained`, some rows of `int_slot_sums`. #}
{% macro sloped_curve(trained) -%}
    with bins as (
        select
            turbine,
            wind_bin_ms,
            sum(running_share) / sum(running_slots) as power_share,
            {{ weighted_mean('wind_speed_ms', 'running_slots') }} as wind_speed_ms,
            {{ weighted_mean('ambient_temp_c', 'running_slots') }} as ambient_temp_c
        from {{ trained }}
        where wind_bin_ms is not null
        group by turbine, wind_bin_ms
        having sum(running_slots) >= {{ var('least_bin_slots') }}
    )

    select
        *,
        regr_slope(power_share, wind_speed_ms) over (
            partition by turbine order by wind_bin_ms rows between 1 preceding and 1 following
        ) as slope
    from bins
{%- endmacro %}

{# The power at a bin of such a `curve`, for the wind and the air's density in `readings`. #}
{% macro on_curve(curve, readings) -%}
    ({{ curve }}.power_share + if(isfinite({{ curve }}.slope), {{ curve }}.slope, 0) * (
        {{ at_density(readings ~ '.wind_speed_ms', readings ~ '.ambient_temp_c', curve ~ '.ambient_temp_c') }}
        - {{ curve }}.wind_speed_ms
    ))
{%- endmacro %}

{# One row per turbine and local day: what it made while it ran free, and what its own curve gives for that wind, in
   full-load hours. #}
{% macro expected_days(trained) -%}
    with curve as (
        {{ sloped_curve(trained) }}
    )

    select
        sums.turbine,
        sums.day,
        sum(sums.running_h * sums.running_share / sums.running_slots) as made_h,
        sum(sums.running_h * {{ on_curve('curve', 'sums') }}) as expected_h,
        median(sums.pitch_deg) filter (where sums.running_share <= {{ var('partial_load_share') }} * sums.running_slots)
            as pitch_deg,
        sum(sums.paired_share) as paired_share,
        sum(sums.others_share) as others_share
    from {{ ref('int_slot_sums') }} as sums
    inner join curve on sums.turbine = curve.turbine and sums.wind_bin_ms = curve.wind_bin_ms
    where sums.running_slots > 0
    group by sums.turbine, sums.day
{%- endmacro %}

{# Of two deviations, the one nearer to nothing. Nothing if they point different ways. #}
{% macro lesser(one, other) -%}
    list_median([{{ one }}, {{ other }}, 0])
{%- endmacro %}
