-- One row per visit and task done in it. A transfer that names no order serves those that were open at the time.
with visits as (
    select * from {{ ref('int_visits') }}
),

named as (
    select
        visit_id,
        turbine,
        unnest(work_orders) as work_order
    from visits
)

select
    named.visit_id,
    orders.task_id
from named
inner join {{ ref('stg_work_orders') }} as orders
    on named.turbine = orders.turbine and named.work_order = lower(orders.work_order)
union
select
    visits.visit_id,
    orders.task_id
from visits
inner join {{ ref('stg_work_orders') }} as orders
    on visits.turbine = orders.turbine and visits.from_at <= orders.ended_at and visits.to_at >= orders.started_at
where visits.work_orders = []
union
select
    visit_id,
    unnest(task_ids) as task_id
from visits
