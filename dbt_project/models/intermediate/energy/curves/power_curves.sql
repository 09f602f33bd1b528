-- One row per turbine, method and wind speed bin: mean power as a share of rated, in slots in which it ran free.
-- `farm_weather_curve` pools the turbines of one rating, and serves those with no SCADA of their own.
{% set highest_wind_ms = 40 %}
{% set widest_hole_ms = 3 %}
{% set calm_wind_ms = 2.5 %}
{% set foot_share = 0.02 %}

with own_bins as (
    {% for method, sums in [('power_curve', 'int_sound_sums'), ('weather_curve', 'int_weather_sums')] %}
        select
            turbine,
            '{{ method }}' as method,
            wind_bin_ms,
            sum(running_slots) as slots,
            sum(running_share) as total_share
        from ({{ settled_periods(ref(sums)) }})
        group by all
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

all_bins as (
    select * from own_bins
    union all
    select
        served.turbine,
        'farm_weather_curve' as method,
        own_bins.wind_bin_ms,
        sum(own_bins.slots) as slots,
        sum(own_bins.total_share) as total_share
    from own_bins
    inner join {{ ref('int_machines') }} as measured on own_bins.turbine = measured.turbine
    inner join {{ ref('int_machines') }} as served on measured.rated_power_kw = served.rated_power_kw
    where own_bins.method = 'weather_curve'
    group by all
),

bins as (
    select
        * exclude (total_share),
        total_share / slots as power_share
    from all_bins
    where slots >= {{ var('least_bin_slots') }} and wind_bin_ms is not null
),

wanted as (
    select
        turbine,
        method,
        unnest(generate_series(0, 2 * {{ highest_wind_ms }})) / 2 as wind_speed_ms
    from bins
    group by turbine, method
),

-- An empty bin is interpolated, but not across the whole rise of the curve. Beyond the data the curve goes on only
-- where it is already flat: at nothing, or near rated power.
filled as (
    select
        wanted.*,
        if(below.wind_bin_ms = wanted.wind_speed_ms, below.slots, 0) as slots,
        case
            when below.wind_bin_ms = wanted.wind_speed_ms then below.power_share
            when
                above.wind_bin_ms - below.wind_bin_ms <= {{ widest_hole_ms }} or (
                    below.power_share >= {{ var('near_rated_share') }}
                    and above.power_share >= {{ var('near_rated_share') }}
                )
                then
                    below.power_share + (above.power_share - below.power_share)
                    * (wanted.wind_speed_ms - below.wind_bin_ms) / (above.wind_bin_ms - below.wind_bin_ms)
            when below.power_share >= {{ var('near_rated_share') }} then below.power_share
            when
                below.power_share is null
                and (above.power_share <= {{ foot_share }} or wanted.wind_speed_ms <= {{ calm_wind_ms }})
                then 0
        end as power_share
    from wanted
    asof left join bins as below
        on wanted.turbine = below.turbine and wanted.method = below.method and wanted.wind_speed_ms >= below.wind_bin_ms
    asof left join bins as above
        on wanted.turbine = above.turbine and wanted.method = above.method and wanted.wind_speed_ms < above.wind_bin_ms
)

select * replace (cast(slots as bigint) as slots) from filled
where power_share is not null
