-- One row per turbine, month and IEC 61400-26 category.
select
    turbine,
    month,
    iec_category,
    sum(duration_h) as duration_h,
    sum(lost_energy_mwh) as lost_energy_mwh,
    sum(lost_energy_unknown_h) as lost_energy_unknown_h,
    sum(lost_revenue) as lost_revenue
from {{ ref('int_priced_timeline') }}
group by turbine, month, iec_category
