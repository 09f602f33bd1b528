-- One row per stopped segment and method of estimating its potential power.
-- A slot's mean power does not say when in the slot it fell short. So a stop takes the whole shortfall of each slot
-- that it touches, which brings in the run-up after it, but no more than the potential of its own seconds and ten
-- minutes. With no power reading, it takes the potential of its own seconds.
with pieces as (
    select
        stopped.*,
        potential.method,
        sum(stopped.stopped_s) over (partition by stopped.turbine, stopped.slot) as slot_stopped_s,
        grid.slot_s,
        least(greatest(potential.potential_share, 0), 1) as potential_share,
        potential.actual_share
    from {{ ref('int_stopped_slots') }} as stopped
    inner join {{ ref('int_potential_power') }} as potential
        on stopped.turbine = potential.turbine and stopped.slot = potential.slot
    cross join {{ ref('int_slot_grid') }} as grid
),

priced as (
    select
        *,
        case
            when actual_share is null then potential_share
            else least(
                greatest(potential_share - greatest(actual_share, 0), 0) * slot_s,
                potential_share * (slot_stopped_s + 600)
            ) / slot_stopped_s
        end as lost_share
    from pieces
)

select
    priced.turbine,
    priced.segment_at,
    priced.method,
    sum(priced.stopped_s) / 3600 as duration_h,
    case
        when priced.method <> 'unknown'
            then sum(priced.lost_share * priced.stopped_s) * any_value(turbines.rated_power_kw) / 3.6e6
    end as lost_energy_mwh
from priced
inner join {{ ref('stg_turbines') }} as turbines on priced.turbine = turbines.turbine
group by priced.turbine, priced.segment_at, priced.method
