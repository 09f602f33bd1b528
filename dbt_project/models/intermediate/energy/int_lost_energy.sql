-- One row per stopped segment and method of estimating its potential power.
-- Segments that share a slot share its loss by their seconds.
with pieces as (
    select
        stopped.*,
        potential.method,
        potential.potential_share,
        potential.actual_share,
        potential.stopped_s as slot_stopped_s
    from {{ ref('int_stopped_slots') }} as stopped
    inner join {{ ref('int_potential_power') }} as potential
        on stopped.turbine = potential.turbine and stopped.slot = potential.slot
    where stopped.stopped_s > 0 or potential.method <> 'unknown'
),

priced as (
    select
        pieces.* replace (turbines.site as turbine),
        {{ lost_seconds('pieces.potential_share', 'pieces.actual_share', 'pieces.slot_stopped_s') }}
        * if(pieces.slot_stopped_s = 0, 1, pieces.stopped_s / pieces.slot_stopped_s)
        * turbines.rated_power_kw / 3.6e6 as lost_energy_mwh,
        coalesce(prices.price_per_mwh, settings.price_per_mwh) as price_per_mwh
    from pieces
    inner join {{ ref('int_machines') }} as turbines on pieces.turbine = turbines.turbine
    left join {{ ref('int_slot_prices') }} as prices on pieces.slot = prices.slot
    cross join {{ ref('int_slot_grid') }} as grid
    cross join {{ ref('stg_settings') }} as settings
)

select
    turbine,
    segment_at,
    method,
    sum(stopped_s) / 3600 as duration_h,
    sum(lost_energy_mwh) as lost_energy_mwh,
    sum(lost_energy_mwh * price_per_mwh) as lost_revenue
from priced
group by turbine, segment_at, method
