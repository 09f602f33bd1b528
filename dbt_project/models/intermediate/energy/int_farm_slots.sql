-- One row per slot in which a turbine has a power reading and no stop: the farm's totals, less the stopped turbines'.
{{ by_period('int_stop_digests') }}

with stopped as (
    select
        slot,
        {{ power_totals('actual_share') }}
    from {{ ref('int_stop_readings') }}
    where actual_share is not null and period >= {{ first_period() }}
    group by slot
)

select
    totals.slot,
    totals.period,
    totals.producing - coalesce(stopped.producing, 0) as producing,
    totals.producing_share - coalesce(stopped.producing_share, 0) as total_share,
    greatest(totals.metered_share - coalesce(stopped.metered_share, 0), 0)
    / (totals.metered - coalesce(stopped.metered, 0)) as mean_share
from {{ ref('int_slot_totals') }} as totals
left join stopped on totals.slot = stopped.slot
where totals.metered > coalesce(stopped.metered, 0) and totals.period >= {{ first_period() }}
