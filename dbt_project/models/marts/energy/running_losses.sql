-- One row per episode in which a running turbine was held back. `duration_h` is the time in which the limit told.
-- A log row that tells of a cap where there is no power reading is an episode too, whose loss is unknown.
with shapes as (
    select
        turbine,
        loss,
        episode,
        any_value(machine) as machine,
        min(slot) as first_slot,
        max(slot) as last_slot,
        median(cap_share * rated_power_kw) as cap_kw,
        arg_min(evidence, list_position(['setpoint', 'log', 'power', 'farm_power'], evidence)) as evidence,
        min(row_id) as row_id,
        bool_or(is_standing) as is_standing
    from {{ at_turbines(ref('int_restrained_slots')) }} as restrained
    group by turbine, loss, episode
),

totals as (
    select
        turbine,
        loss,
        episode,
        sum(duration_h) as duration_h,
        sum(energy_mwh) as energy_mwh,
        sum(lost_energy_mwh) as lost_energy_mwh,
        sum(lost_revenue) as lost_revenue,
        sum(lost_energy_unknown_h) as lost_energy_unknown_h
    from {{ ref('int_running_days') }}
    group by turbine, loss, episode
),

metered_rows as (
    select distinct logged.row_id from {{ ref('int_logged_caps') }} as logged
    inner join {{ ref('int_slots') }} as slots on logged.turbine = slots.machine and logged.slot = slots.slot
    where slots.power_share is not null
),

unmetered_rows as (
    select logged.row_id from {{ ref('int_logged_caps') }} as logged
    anti join metered_rows on logged.row_id = metered_rows.row_id
)

select
    shapes.turbine,
    shapes.loss,
    {{ slot_start('shapes.first_slot') }} as started_at,
    {{ slot_start('shapes.last_slot + 1') }} as ended_at,
    totals.duration_h,
    shapes.cap_kw,
    totals.lost_energy_mwh,
    totals.lost_revenue,
    totals.lost_energy_unknown_h,
    totals.lost_energy_mwh / nullif(totals.lost_energy_mwh + totals.energy_mwh, 0) as shortfall,
    shapes.evidence,
    shapes.is_standing and in_service.turbine is not null as is_standing,
    events.message,
    events.file,
    events.line,
    cast(shapes.episode as bigint) as episode,
    reasons.likely_reason,
    reasons.finding
from shapes
inner join totals on shapes.turbine = totals.turbine and shapes.loss = totals.loss and shapes.episode = totals.episode
left join {{ ref('shortfall_reasons') }} as reasons
    on shapes.turbine = reasons.turbine and shapes.episode = reasons.episode and shapes.loss = 'underperformance'
left join {{ ref('stg_events') }} as events on shapes.row_id = events.row_id
left join {{ ref('turbines') }} as in_service on shapes.machine = in_service.turbine and in_service.is_in_service
cross join {{ ref('int_slot_grid') }} as grid
where totals.lost_energy_mwh > 0 or totals.lost_energy_unknown_h > 0
union all by name
select
    events.turbine,
    events.running_loss as loss,
    events.started_at,
    events.ended_at,
    {{ hours('events.started_at', 'events.ended_at') }} as duration_h,
    duration_h as lost_energy_unknown_h,
    'log' as evidence,
    false as is_standing,
    events.message,
    events.file,
    events.line,
    -events.row_id as episode
from {{ ref('stg_events') }} as events
semi join unmetered_rows on events.row_id = unmetered_rows.row_id
