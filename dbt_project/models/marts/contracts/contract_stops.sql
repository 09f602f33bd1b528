-- One row per contract and part of a stop that counts against the contractor: one for each contract year and cause.
select
    contract,
    year_start,
    turbine,
    event_id,
    min(started_at) as started_at,
    max(ended_at) as ended_at,
    sum(duration_h) as duration_h,
    sum(lost_energy_mwh) as lost_energy_mwh,
    sum(lost_revenue) as lost_revenue,
    sum(lost_energy_unknown_h) as lost_energy_unknown_h,
    iec_category,
    original_iec_category,
    counted_by,
    evidence,
    code,
    message,
    file,
    line
from {{ ref('int_contract_time') }}
where counts_as = 'down'
group by all
