-- One row per order that could belong to several stops, and per repair in which scheduled work was also done.
{{ config(materialized='view_in_place') }}

with orders as (
    select
        'order_spans_stops' as kind,
        joined.event_id,
        printf(
            'The order %s spans %,d stops; it joins the one %s.',
            coalesce(tasks.work_order, 'of this line'), joined.stops_spanned, joined.reason
        ) as finding,
        tasks.file,
        tasks.line
    from {{ ref('int_stop_visits') }} as joined
    inner join {{ ref('int_visit_tasks') }} as links on joined.visit_id = links.visit_id
    inner join {{ ref('stg_work_orders') }} as tasks on links.task_id = tasks.task_id
    where joined.stops_spanned > 1
),

repairs as (
    select
        'mixed_work' as kind,
        done.event_id,
        'Scheduled work was also done in this stop; it began with a fault or a repair, so it counts as corrective.'
            as finding,
        arg_min(tasks.file, tasks.task_id) as file,
        arg_min(tasks.line, tasks.task_id) as line
    from {{ ref('int_stop_tasks') }} as done
    inner join {{ ref('int_explained_stops') }} as stops on done.event_id = stops.event_id
    left join {{ ref('stg_work_orders') }} as tasks on done.task_id = tasks.task_id
    where done.is_scheduled and not stops.is_scheduled
    group by done.event_id
),

found as (
    select * from orders
    union all
    select * from repairs
)

select
    found.* exclude (event_id),  -- noqa: RF02
    stops.turbine,
    stops.started_at,
    stops.ended_at,
    stops.duration_h as hours
from found
inner join {{ ref('int_stops') }} as stops on found.event_id = stops.event_id
