-- One row per category and log message. Where stops overlap, the time goes to the one that sets the category.
select
    iec_category,
    code,
    message,
    count(distinct event_id) as events,
    sum(duration_h) as duration_h,
    sum(lost_energy_mwh) as lost_energy_mwh,
    sum(lost_energy_unknown_h) as lost_energy_unknown_h,
    sum(lost_revenue) as lost_revenue
from {{ ref('int_priced_timeline') }}
where event_id is not null
group by iec_category, code, message
