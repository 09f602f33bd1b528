-- One row per turbine and wind speed bin: its usual power, and the band outside which power is clearly off its curve.
-- The band is the curve at a little less wind and a little more, so it is wide where the curve is steep. The curve of
-- its sisters also gives a floor, for a turbine that was capped all its life. In a storm, turbines ease off on purpose.
{% set storm_ms = 22 %}

with sums as (
    select
        sums.*,
        turbines.rated_power_kw
    from {{ ref('int_unflat_sums') }} as sums
    inner join {{ ref('stg_turbines') }} as turbines on sums.turbine = turbines.turbine
),

{% for name, owner in [('own', 'turbine'), ('pooled', 'rated_power_kw')] %}
    {{ name }} as (
        select
            {{ owner }},
            wind_bin_ms,
            max(sum(total_share) / sum(slots)) over (partition by {{ owner }} order by wind_bin_ms) as power_share
        from sums
        group by {{ owner }}, wind_bin_ms
        having sum(slots) >= 3
    ),
{% endfor %}

bins as (
    select
        turbine,
        rated_power_kw,
        unnest(generate_series(0, 2 * {{ storm_ms }})) / 2 as wind_bin_ms
    from {{ ref('stg_turbines') }}
)

select
    bins.turbine,
    bins.wind_bin_ms,
    coalesce(usual.power_share, sisters.power_share) as usual_share,
    greatest(lower_own.power_share, sisters.power_share) - {{ clear_margin() }} as floor_share,
    upper_own.power_share + {{ clear_margin() }} as ceiling_share
from bins
asof left join own as usual on bins.turbine = usual.turbine and bins.wind_bin_ms >= usual.wind_bin_ms
asof left join own as lower_own
    on bins.turbine = lower_own.turbine and 0.92 * bins.wind_bin_ms >= lower_own.wind_bin_ms
asof left join own as upper_own
    on bins.turbine = upper_own.turbine and 1.2 * bins.wind_bin_ms <= upper_own.wind_bin_ms
asof left join pooled as sisters
    on bins.rated_power_kw = sisters.rated_power_kw and 0.82 * bins.wind_bin_ms >= sisters.wind_bin_ms
