-- One row per job that stopped a turbine. A service over three days is one job with three stops.
select
    job_id,
    any_value(turbine) as turbine,
    min(started_at) as started_at,
    max(ended_at) as ended_at,
    any_value(maintenance_type) as maintenance_type,
    mode(procedure order by started_at) as procedure,
    nullif(array_to_string(list_sort(list_distinct(flatten(list(string_split(work_orders, '; '))))), '; '), '')
        as work_orders,
    count(*) as stops,
    cast(sum(visits) as bigint) as visits,
    sum(duration_h) as downtime_h,
    sum(active_repair_h) as active_repair_h,
    sum(material_cost) as material_cost,
    sum(lost_energy_mwh) as lost_energy_mwh,
    sum(lost_energy_unknown_h) as lost_energy_unknown_h
from {{ ref('downtime_catalogue') }}
where job_id is not null
group by job_id
