-- One row per turbine and wind speed bin: its usual power, and the band outside which power is clearly off its curve.
-- The band is the curve at a little less wind and a little more, so it is wide where the curve is steep. The curve of
-- its sisters also gives a floor, for a turbine that was capped all its life. In a storm, turbines ease off on purpose.
{% set floor_wind_share = 0.92 %}
{% set sisters_floor_wind_share = 0.82 %}
{% set ceiling_wind_share = 1.2 %}

with sums as (
    select
        sums.*,
        turbines.rated_power_kw
    from {{ ref('int_unflat_sums') }} as sums
    inner join {{ ref('int_machines') }} as turbines on sums.turbine = turbines.turbine
),

{% for name, owner in [('own_curves', 'turbine'), ('pooled_curves', 'rated_power_kw')] %}
    {{ name }} as (
        select
            {{ owner }},
            wind_bin_ms,
            max(sum(total_share) / sum(slots)) over (partition by {{ owner }} order by wind_bin_ms) as power_share
        from sums
        group by {{ owner }}, wind_bin_ms
        having sum(slots) >= {{ var('least_bin_slots') }}
    ),
{% endfor %}

bins as (
    select
        turbine,
        rated_power_kw,
        unnest(generate_series(0, 2 * {{ var('storm_control_wind_ms') }})) / 2 as wind_bin_ms
    from {{ ref('int_machines') }}
)

select
    bins.turbine,
    bins.wind_bin_ms,
    coalesce(usual.power_share, sisters.power_share) as usual_share,
    greatest(less_wind.power_share, sisters.power_share) - {{ var('off_curve_share') }} as floor_share,
    more_wind.power_share + {{ var('off_curve_share') }} as ceiling_share
from bins
asof left join own_curves as usual on bins.turbine = usual.turbine and bins.wind_bin_ms >= usual.wind_bin_ms
asof left join own_curves as less_wind
    on bins.turbine = less_wind.turbine and {{ floor_wind_share }} * bins.wind_bin_ms >= less_wind.wind_bin_ms
asof left join own_curves as more_wind
    on bins.turbine = more_wind.turbine and {{ ceiling_wind_share }} * bins.wind_bin_ms <= more_wind.wind_bin_ms
asof left join pooled_curves as sisters
    on
        bins.rated_power_kw = sisters.rated_power_kw
        and {{ sisters_floor_wind_share }} * bins.wind_bin_ms >= sisters.wind_bin_ms
