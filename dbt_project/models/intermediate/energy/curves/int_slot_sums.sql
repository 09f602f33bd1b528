-- One row per turbine, period, local day and wind speed bin with power readings.
-- `metered_up_s` leaves out the stopped part of those readings. The running slots have no stop, no cap and no ice.
-- `paired_share` and `others_share` sum its power and the others' mean, where both produce and run so.
-- Pitch and rotor speed leave out the slots in which it barely runs.
{{ by_period('int_cap_digests') }}
{% set starting_share = 0.1 %}

with restrained as (
    {% for model in ['int_capped_slots', 'int_iced_slots'] %}
        select
            turbine,
            slot,
            power_share
        from {{ ref(model) }}
        {{ 'union' if not loop.last }}
    {% endfor %}
),

held as (
    select
        slot,
        {{ power_totals('power_share') }}
    from restrained
    group by slot
),

farm as (
    select
        totals.slot,
        totals.day,
        totals.producing - coalesce(held.producing, 0) as producing,
        totals.producing_share - coalesce(held.producing_share, 0) as producing_share,
        prices.price_per_mwh
    from {{ ref('int_slot_totals') }} as totals
    left join held on totals.slot = held.slot
    left join {{ ref('int_slot_prices') }} as prices on totals.slot = prices.slot
    where totals.period >= {{ first_period() }}
),

absent as (
    select
        turbine,
        slot,
        stopped_s
    from {{ ref('int_stopped_seconds') }}
    union all
    select
        turbine,
        slot,
        0 as stopped_s
    from restrained
),

readings as (
    select
        slots.*,
        farm.day,
        farm.price_per_mwh,
        slots.power_share * slots.metered_s / 3600 as full_load_h,
        greatest(slots.metered_s - coalesce(absent.stopped_s, 0), 0) as metered_up_s,
        absent.slot is null as is_running,
        is_running and slots.power_share > {{ starting_share }} as is_under_load,
        case
            when is_running and slots.power_share > {{ var('idle_share') }} and farm.producing > 1
                then (farm.producing_share - slots.power_share) / (farm.producing - 1)
        end as others_share
    from {{ ref('int_machine_slots') }} as slots
    inner join farm on slots.slot = farm.slot
    left join absent on slots.turbine = absent.turbine and slots.slot = absent.slot
    where slots.power_share is not null and slots.period >= {{ first_period() }}
)

select
    turbine,
    period,
    day,
    {{ wind_bin('wind_speed_ms') }} as wind_bin_ms,
    sum(full_load_h) as full_load_h,
    sum(if(price_per_mwh is null, full_load_h, 0)) as unpriced_h,
    sum(full_load_h * price_per_mwh) as revenue_per_mw,
    cast(sum(metered_up_s) as integer) as metered_up_s,
    cast(count_if(is_running) as integer) as running_slots,
    sum(if(is_running, metered_s / 3600, 0)) as running_h,
    sum(if(is_running, power_share, 0)) as running_share,
    avg(if(is_running, wind_speed_ms, null)) as wind_speed_ms,
    avg(if(is_running, ambient_temp_c, null)) as ambient_temp_c,
    avg(if(is_under_load, pitch_deg, null)) as pitch_deg,
    avg(if(is_under_load, rotor_speed_rpm, null)) as rotor_speed_rpm,
    sum(metered_s * cast({{ is_freezing('ambient_temp_c') }} as integer)) / 3600 as cold_h,
    sum(if(others_share is null, null, power_share)) as paired_share,
    sum(others_share) as others_share
from readings
group by all
