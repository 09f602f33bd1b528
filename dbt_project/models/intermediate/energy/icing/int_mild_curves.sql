-- On a farm that freezes, one row per turbine and step of half a metre a second in the wind at standard density: its
-- median power in mild weather, and its tenth percentile, each with its rise to the next step. At rated power both go
-- on flat.
-- Of a long record a sample serves, but for strong wind, which is rare.
{% set strong_wind_ms = 12 %}
{% set least_slots = 10 %}
{% set floor_quantile = 0.1 %}

with sampled as materialized (
    select
        turbine,
        period,
        power_share,
        {{ wind_bin(at_density('wind_speed_ms', 'ambient_temp_c')) }} as wind_bin_ms
    from {{ unheld_slots() }} as slots
    where
        (
            slot % (select grid.fit_every from {{ ref('int_slot_grid') }} as grid) = 0
            or wind_speed_ms >= {{ strong_wind_ms }}
        )
        and (select {{ is_freezing('min(everything.ambient_temp_c)') }} from {{ ref('int_slots') }} as everything)
        and {{ is_mild('ambient_temp_c') }} and wind_speed_ms is not null and power_share > {{ var('idle_share') }}
),

bins as (
    select
        turbine,
        wind_bin_ms,
        median(power_share) as usual_share,
        quantile_cont(power_share, {{ floor_quantile }}) as floor_share
    from ({{ settled_periods('sampled') }})
    where wind_bin_ms < {{ var('storm_stop_wind_ms') }}
    group by turbine, wind_bin_ms
    having count(*) >= {{ least_slots }}
),

stepped as (
    select
        *,
        lead(wind_bin_ms, 1, {{ var('storm_stop_wind_ms') }}) over in_order as next_bin_ms,
        next_bin_ms = wind_bin_ms + 0.5 and lead(turbine) over in_order is not null as has_next,
        if(has_next, lead(usual_share) over in_order - usual_share, 0) as usual_rise,
        if(has_next, lead(floor_share) over in_order - floor_share, 0) as floor_rise
    from bins
    window in_order as (partition by turbine order by wind_bin_ms)
)

select
    turbine,
    usual_share,
    floor_share,
    usual_rise,
    floor_rise,
    unnest(range(cast(2 * wind_bin_ms as integer), cast(2 * next_bin_ms as integer))) / 2 as from_wind_ms
from stepped
where has_next or usual_share >= {{ var('near_rated_share') }}
