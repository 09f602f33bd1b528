{# One row per turbine and local day: what it made while it ran free, and what its own curve gives for that wind, in
   full-load hours. The curve is fitted on `trained`, some rows of `int_slot_sums`.
   It follows its slope within a bin, and for air density: colder air counts as more wind (IEC 61400-12-1). #}
{% macro expected_days(trained) -%}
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
    ),

    curve as (
        select
            *,
            coalesce(regr_slope(power_share, wind_speed_ms) over (
                partition by turbine order by wind_bin_ms rows between 1 preceding and 1 following
            ), 0) as slope
        from bins
    )

    select
        sums.turbine,
        sums.day,
        sum(sums.running_h * sums.running_share / sums.running_slots) as made_h,
        sum(sums.running_h * (curve.power_share + if(isfinite(curve.slope), curve.slope, 0) * (
            sums.wind_speed_ms * coalesce(cbrt((273.15 + curve.ambient_temp_c) / (273.15 + sums.ambient_temp_c)), 1)
            - curve.wind_speed_ms
        ))) as expected_h,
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
