-- One row per turbine that is stopped where its data ends, and per task that is still open. A task is open if it has
-- no closing time in a file that gives them.
with open_stops as (
    select events.* from {{ ref('downtime_catalogue') }} as events
    cross join {{ ref('int_data_span') }} as span
    where
        events.is_open and events.ended_at > span.as_of - to_days(2)
        and events.iec_category in ('forced_outage', 'planned_corrective_action', 'unclassified')
),

open_tasks as (
    select * from {{ ref('int_tasks') }}
    qualify closed_at is null and opened_at is not null and count(closed_at) over (partition by file) > 0
)

select
    turbine,
    true as is_stopped,
    started_at as since,
    assembly,
    work_orders as work_order,
    'corrective' as maintenance_type,
    coalesce(procedure, message) as wording
from open_stops
union all
select
    turbine,
    false as is_stopped,
    opened_at as since,
    assembly,
    work_order,
    kind as maintenance_type,
    coalesce(procedure, description, task_type) as wording
from open_tasks
