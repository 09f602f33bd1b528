-- One row per turbine, period, month and wind speed bin with power readings.
-- `metered_up_s` leaves out the stopped part of those readings, and the running slots are those with no stop.
{{ by_period('int_stop_digests') }}

select
    slots.turbine,
    slots.period,
    totals.month,
    {{ wind_bin('slots.wind_speed_ms') }} as wind_bin_ms,
    sum(slots.power_share * slots.metered_s) / 3600 as full_load_h,
    sum(greatest(slots.metered_s - coalesce(stopped.stopped_s, 0), 0)) as metered_up_s,
    count_if(stopped.slot is null) as running_slots,
    sum(if(stopped.slot is null, slots.power_share, 0)) as running_share
from {{ ref('int_slots') }} as slots
inner join {{ ref('int_slot_totals') }} as totals on slots.slot = totals.slot
left join {{ ref('int_stopped_seconds') }} as stopped on slots.turbine = stopped.turbine and slots.slot = stopped.slot
where slots.power_share is not null and slots.period >= {{ first_period() }}
group by all
