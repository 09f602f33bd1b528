-- One row per contract, contract year and episode of running loss that counts against the contractor.
select
    calendar.contract,
    calendar.year_start,
    days.turbine,
    days.loss,
    min(days.started_at) as started_at,
    max(days.ended_at) as ended_at,
    sum(days.duration_h) as duration_h,
    sum(days.lost_energy_mwh) as lost_energy_mwh,
    sum(days.lost_revenue) as lost_revenue,
    sum(days.lost_energy_unknown_h) as lost_energy_unknown_h
from {{ ref('loss_days') }} as days
inner join {{ ref('int_contract_calendar') }} as calendar on days.day = calendar.day
inner join {{ ref('stg_contract_views') }} as views on calendar.contract = views.contract and days.loss = views.category
where views.counts_as = 'down'
group by calendar.contract, calendar.year_start, days.turbine, days.loss, days.episode
