-- One row per slot in which a turbine has a power reading and runs free: the farm's totals, less the absent turbines'.
{{ by_period('int_absence_digests') }}

with absent as (
    select
        slot,
        {{ power_totals('actual_share') }}
    from {{ ref('int_absent_readings') }}
    where actual_share is not null and period >= {{ first_period() }}
    group by slot
)

select
    totals.slot,
    totals.period,
    totals.producing - coalesce(absent.producing, 0) as producing,
    totals.producing_share - coalesce(absent.producing_share, 0) as total_share,
    greatest(totals.metered_share - coalesce(absent.metered_share, 0), 0)
    / (totals.metered - coalesce(absent.metered, 0)) as mean_share
from {{ ref('int_slot_totals') }} as totals
left join absent on totals.slot = absent.slot
where totals.metered > coalesce(absent.metered, 0) and totals.period >= {{ first_period() }}
