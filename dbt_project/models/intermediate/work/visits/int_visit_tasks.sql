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
),

unnamed as (
    select
        visit_id,
        turbine,
        from_at as started_at,
        to_at as ended_at
    from visits
    where work_orders = []
)

select
    named.visit_id,
    orders.task_id
from named
inner join {{ ref('stg_work_orders') }} as orders
    on named.turbine = orders.turbine and named.work_order = lower(orders.work_order)
union
select
    unnamed.visit_id,
    orders.task_id
from {{ by_day('unnamed') }} as unnamed
inner join {{ by_day(ref('stg_work_orders')) }} as orders
    on
        {{ meet_once('unnamed', 'orders') }}
        and unnamed.started_at <= orders.ended_at and unnamed.ended_at >= orders.started_at
union
select
    visit_id,
    unnest(task_ids) as task_id
from visits
