-- One row per stop, local day, category and log message.
select
    turbine,
    day,
    event_id,
    iec_category,
    code,
    message,
    is_probably_ice,
    min(started_at) as started_at,
    max(ended_at) as ended_at,
    sum(duration_h) as duration_h,
    sum(lost_energy_mwh) as lost_energy_mwh,
    sum(lost_revenue) as lost_revenue,
    sum(lost_energy_unknown_h) as lost_energy_unknown_h
from {{ ref('int_daily_timeline') }}
where event_id is not null
group by all
