-- One row per episode of running loss and local day, with its energy and its money.
-- A capped turbine's anemometer still works, so its own curve prices a cap before any other method. A slot at a known
-- cap cannot have gained. Other slots keep their sign, since summing only the shortfalls of scatter would invent a
-- loss.
-- Underperformance is a month's shortfall, spread over its slots by what they made. Icing brings its own loss.
{% set most_potential_share = 1.05 %}

with weak_months as (
    select
        turbine,
        weak_span,
        {{ month_of('day') }} as month,
        sum(expected_h * weather_factor) / nullif(sum(made_h), 0) - 1 as lost_per_made
    from {{ ref('int_expected_days') }}
    where weak_span is not null
    group by all
),

slots as (
    select
        restrained.* replace (turbines.site as turbine),
        totals.day,
        least(
            coalesce(potential.by_density_curve, potential.by_power_curve, potential.potential_share),
            {{ most_potential_share }}
        ) as could_share,
        case
            when restrained.loss = 'underperformance'
                then greatest(restrained.power_share, 0) * coalesce(weak_months.lost_per_made, 0)
            when restrained.loss = 'icing' then restrained.lost_share
            when potential.method = 'unknown' then null
            when restrained.cap_share is null then could_share - restrained.power_share
            else greatest(could_share - restrained.power_share, 0)
        end * restrained.metered_s * turbines.rated_power_kw / 3.6e6 as lost_energy_mwh,
        coalesce(prices.price_per_mwh, settings.price_per_mwh) as price_per_mwh,
        restrained.power_share * restrained.metered_s * turbines.rated_power_kw / 3.6e6 as energy_mwh
    from {{ ref('int_restrained_slots') }} as restrained
    inner join {{ ref('int_potential_power') }} as potential
        on restrained.turbine = potential.turbine and restrained.slot = potential.slot
    inner join {{ ref('int_slot_totals') }} as totals on restrained.slot = totals.slot
    inner join {{ ref('int_machines') }} as turbines on restrained.turbine = turbines.turbine
    left join weak_months
        on
            restrained.turbine = weak_months.turbine and restrained.episode = weak_months.weak_span
            and {{ month_of('totals.day') }} = weak_months.month
    left join {{ ref('int_slot_prices') }} as prices on restrained.slot = prices.slot
    cross join {{ ref('stg_settings') }} as settings
),

days as (
    select
        turbine,
        loss,
        episode,
        day,
        {{ month_of('day') }} as month,
        sum(metered_s) / 3600 as duration_h,
        sum(energy_mwh) as energy_mwh,
        sum(lost_energy_mwh) as lost_energy_mwh,
        sum(lost_energy_mwh * price_per_mwh) as lost_revenue,
        sum(if(lost_energy_mwh is null, metered_s, 0)) / 3600 as lost_energy_unknown_h
    from slots
    group by turbine, loss, episode, day
)

select
    * replace (
        if(lost_energy_mwh < 0, 0, lost_energy_mwh) as lost_energy_mwh,
        if(lost_energy_mwh < 0, 0, lost_revenue) as lost_revenue
    )
from days
