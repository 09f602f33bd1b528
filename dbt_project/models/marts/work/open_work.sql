-- One row per turbine that is stopped where its data ends, and per task that is still open.
-- `known_until` is where the turbine's data ends.
with open_stops as (
    select
        stops.*,
        turbines.observed_to,
        (stops.forced_outage_h > 0 and coalesce(stops.began_as, '') <> 'scheduled')
        or {{ is_technical_down('stops.iec_category') }} as is_fault
    from {{ ref('int_explained_stops') }} as stops
    inner join {{ ref('turbines') }} as turbines on stops.turbine = turbines.turbine
    where stops.is_open
),

open_tasks as (
    select tasks.* from {{ ref('int_tasks') }} as tasks
    inner join {{ ref('turbines') }} as turbines on tasks.turbine = turbines.turbine
    where turbines.is_in_service and tasks.is_open
)

select
    turbine,
    true as is_stopped,
    started_at as since,
    assembly,
    work_orders as work_order,
    if(is_fault, 'corrective', maintenance_type) as maintenance_type,
    coalesce(procedure, message) as wording,
    iec_category,
    observed_to as known_until,
    code,
    null as due_by,
    null as not_before,
    null as planned_h,
    null as is_mandatory
from open_stops
union all
select
    turbine,
    false as is_stopped,
    opened_at as since,
    assembly,
    work_order,
    kind as maintenance_type,
    coalesce(procedure, description, task_type) as wording,
    null as iec_category,
    null as known_until,
    null as code,
    due_by,
    not_before,
    planned_h,
    is_mandatory
from open_tasks
