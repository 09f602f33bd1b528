-- One row per local day that the meter covers: what it read and earned, and how that compares with the turbines.
-- A reading is compared if every turbine's energy is known for all its interval, from its power or from a stop.
-- A reading is spread over its slots as the known production is. A slot with none gets the mean of the others.
-- A month is seldom quite whole, so a little may be missing. The reading is then scaled to the rest.
{% set least_known_share = 0.995 %}
{% set least_weight = 1e-15 %}

with readings as (
    select meter.* from {{ ref('stg_meter') }} as meter
    cross join {{ ref('data_span') }} as span
    where meter.started_at < span.as_of and meter.ended_at > span.data_from
),

due as (
    select
        readings.started_at,
        3600 * sum({{ shared_hours('readings', 'machines') }}) as due_s
    from readings
    cross join {{ ref('int_machines') }} as machines
    group by readings.started_at
),

touched as (
    select
        readings.*,
        cast(unnest(generate_series(
            {{ slot_of('readings.started_at') }}, {{ slot_of('readings.ended_at - to_seconds(1)') }}
        )) as integer) as slot
    from readings
    cross join {{ ref('int_slot_grid') }} as grid
),

powers as not materialized (
    select slots.* from {{ ref('int_machine_slots') }} as slots
    semi join touched on slots.slot = touched.slot
    where slots.power_share is not null
),

made as (
    select
        powers.slot,
        sum(powers.power_share * powers.metered_s * machines.rated_power_kw) / 3.6e6 as energy_mwh,
        sum(powers.metered_s) as known_s
    from powers
    inner join {{ ref('int_machines') }} as machines on powers.turbine = machines.turbine
    group by powers.slot
),

stood as (
    select
        stopped.slot,
        sum(least(stopped.stopped_s, grid.slot_s - coalesce(powers.metered_s, 0))) as known_s
    from {{ ref('int_stopped_seconds') }} as stopped
    cross join {{ ref('int_slot_grid') }} as grid
    left join powers on stopped.turbine = powers.turbine and stopped.slot = powers.slot
    group by stopped.slot
),

pieces as (
    select
        touched.started_at as read_at,
        touched.energy_mwh as reading_mwh,
        greatest(touched.started_at, {{ slot_start('touched.slot') }}) as started_at,
        {{ seconds_in_slot('touched') }} as length_s,
        coalesce(made.energy_mwh, 0) * length_s / grid.slot_s as turbine_mwh,
        (coalesce(made.known_s, 0) + coalesce(stood.known_s, 0)) * length_s / grid.slot_s as known_s,
        coalesce(prices.price_per_mwh, settings.price_per_mwh) as price_per_mwh
    from touched
    cross join {{ ref('int_slot_grid') }} as grid
    cross join {{ ref('stg_settings') }} as settings
    left join made on touched.slot = made.slot
    left join stood on touched.slot = stood.slot
    left join {{ ref('int_slot_prices') }} as prices on touched.slot = prices.slot
),

judged as (
    select
        pieces.*,
        least(coalesce(sum(pieces.known_s) over (partition by pieces.read_at) / nullif(due.due_s, 0), 0), 1)
            as known_share,
        known_share >= {{ least_known_share }} as is_compared,
        greatest(pieces.turbine_mwh, 0) / nullif(pieces.known_s, 0) as made_per_s
    from pieces
    inner join due on pieces.read_at = due.started_at
),

weighed as (
    select
        *,
        length_s * (coalesce(made_per_s, avg(made_per_s) over (partition by read_at), 0) + {{ least_weight }}) as weight
    from judged
),

spread as (
    select
        *,
        round(reading_mwh * weight / sum(weight) over (partition by read_at), 8) as exported_mwh,
        if(is_compared, exported_mwh * known_share, null) as meter_mwh
    from weighed
)

select
    days.day,
    days.month,
    sum(spread.length_s) / 3600 as metered_h,
    sum(spread.exported_mwh) as exported_mwh,
    sum(spread.exported_mwh * spread.price_per_mwh) as revenue,
    sum(spread.turbine_mwh * spread.price_per_mwh) as turbine_revenue,
    sum(if(spread.is_compared, spread.length_s, 0)) / 3600 as compared_h,
    sum(spread.turbine_mwh) filter (where spread.is_compared) as turbine_energy_mwh,
    sum(spread.meter_mwh) as meter_energy_mwh,
    sum(spread.turbine_mwh - spread.meter_mwh) as electrical_loss_mwh,
    sum((spread.turbine_mwh - spread.meter_mwh) * spread.price_per_mwh) as lost_revenue
from spread
asof inner join {{ ref('int_days') }} as days on spread.started_at >= days.started_at
where spread.started_at < days.ended_at
group by days.day, days.month
