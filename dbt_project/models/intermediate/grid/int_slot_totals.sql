-- One row per slot with a power reading, summed over the turbines whether or not they have a stop.
-- It belongs to the local day of its middle.
{{ by_period('int_scada_digests') }}

with totals as (
    select
        slot,
        max(period) as period,
        avg(wind_speed_ms) as wind_speed_ms,
        cast(count_if(
            setpoint_share <= {{ var('highest_cap_share') }} and power_share > {{ var('idle_share') }}
        ) as integer) as told_to_hold,
        {{ power_totals('power_share') }}
    from {{ ref('int_slots') }}
    where power_share is not null and period >= {{ first_period() }}
    group by slot
)

select
    totals.*,
    cast({{ to_local(
        slot_start('totals.slot') ~ ' + to_seconds((grid.slot_s - 1) // 2)', 'settings.timezone'
    ) }} as date) as day
from totals
cross join {{ ref('int_slot_grid') }} as grid
cross join {{ ref('stg_settings') }} as settings
