-- One row per turbine and local day with power readings. `metered_up_h` leaves out the stopped part of those readings.
-- The residual is what its curve gives less what it made, while it ran free: no loss explains it.
select
    turbines.site as turbine,
    sums.day,
    {{ month_of('sums.day') }} as month,
    sum(sums.full_load_h) as full_load_h,
    sum(sums.full_load_h) * turbines.rated_power_kw / 1000 as energy_mwh,
    (sum(sums.unpriced_h) * settings.price_per_mwh + coalesce(sum(sums.revenue_per_mw), 0))
    * turbines.rated_power_kw / 1000 as revenue,
    sum(sums.metered_up_s) / 3600 as metered_up_h,
    sum(sums.cold_h) as cold_h,
    any_value(sound.expected_h - sound.made_h) * turbines.rated_power_kw / 1000 as residual_mwh
from {{ ref('int_slot_sums') }} as sums
inner join {{ ref('int_machines') }} as turbines on sums.turbine = turbines.turbine
cross join {{ ref('stg_settings') }} as settings
left join {{ ref('int_expected_days') }} as sound
    on sums.turbine = sound.turbine and sums.day = sound.day and sound.weak_span is null
group by sums.turbine, sums.day, turbines.site, turbines.rated_power_kw, settings.price_per_mwh
