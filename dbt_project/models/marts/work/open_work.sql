-- One row per turbine that is stopped where its data ends, and per task that is still open. A task is open if it has
-- no closing time in a file that gives them. `known_until` is where the turbine's data ends.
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
    qualify
        turbines.is_in_service and tasks.closed_at is null and tasks.opened_at is not null
        and count(tasks.closed_at) over (partition by tasks.file) > 0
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
    observed_to as known_until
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
    null as known_until
from open_tasks
