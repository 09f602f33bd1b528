-- One row per stopped segment, local day and method of estimating its potential power.
-- A slot belongs to the day of its middle, so the run-up after a stop may lie on the day after it.
-- Segments that share a slot share its loss by their seconds.
with pieces as (
    select
        stopped.*,
        {{ slot_start('stopped.slot') }} + to_seconds((grid.slot_s - 1) // 2) as middle_at,
        potential.method,
        potential.potential_share,
        potential.actual_share,
        potential.stopped_s as slot_stopped_s
    from {{ ref('int_stopped_slots') }} as stopped
    inner join {{ ref('int_potential_power') }} as potential
        on stopped.turbine = potential.turbine and stopped.slot = potential.slot
    cross join {{ ref('int_slot_grid') }} as grid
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
    priced.turbine,
    priced.segment_at,
    days.day,
    priced.method,
    sum(priced.stopped_s) / 3600 as duration_h,
    sum(priced.lost_energy_mwh) as lost_energy_mwh,
    sum(priced.lost_energy_mwh * priced.price_per_mwh) as lost_revenue
from priced
asof left join {{ ref('int_days') }} as days on priced.middle_at >= days.started_at
group by priced.turbine, priced.segment_at, days.day, priced.method
