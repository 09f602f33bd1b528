-- One row per turbine, period and wind speed bin, over a sample of the slots that have no stop and are not flat.
-- They give a curve that no flat cap can bend, however long it stood.
{{ by_period('int_stop_digests') }}

with sampled as materialized (
    select slots.* from {{ ref('int_machine_slots') }} as slots
    where
        slots.slot % (select grid.fit_every from {{ ref('int_slot_grid') }} as grid) = 0
        and slots.period >= {{ first_period() }} and slots.power_share is not null and slots.wind_speed_ms is not null
)

select
    sampled.turbine,
    sampled.period,
    {{ wind_bin('sampled.wind_speed_ms') }} as wind_bin_ms,
    count(*) as slots,
    sum(sampled.power_share) as total_share
from sampled
anti join {{ ref('int_flat_triples') }} as flat on sampled.turbine = flat.turbine and sampled.slot // 3 = flat.triple
anti join
    {{ ref('int_stopped_seconds') }} as stopped
    on sampled.turbine = stopped.turbine and sampled.slot = stopped.slot
group by all
