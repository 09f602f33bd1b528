-- One row per visit, from the best evidence: transfers; else work orders' times; else the log's on-site codes.
-- The weaker serves only outside the time that the better covers. `from_at` to `to_at` is where to look for its stop.
with transfer_span as (
    select
        min(moved_at) - to_days(1) as started_at,
        max(moved_at) + to_days(1) as ended_at
    from {{ ref('stg_transfers') }}
),

orders as (
    select orders.* from {{ ref('stg_work_orders') }} as orders
    anti join transfer_span on orders.started_at < transfer_span.ended_at and orders.ended_at > transfer_span.started_at
    anti join {{ ref('stg_transfers') }} as transfers
        on orders.turbine = transfers.turbine and lower(orders.work_order) = lower(transfers.work_order)
    where orders.started_at is not null
),

recorded as (
    select
        *,
        'transfers' as evidence,
        is_paired as has_length,
        coalesce(started_at, ended_at - to_hours(1)) as from_at,
        coalesce(ended_at, started_at + to_hours(1)) as to_at
    from {{ ref('int_transfer_visits') }}
    union all by name
    select
        turbine,
        started_at,
        ended_at,
        true as is_paired,
        'work_orders' as evidence,
        bool_or(has_length) as has_length,
        list(task_id) as task_ids,
        started_at - to_hours(if(started_at = ended_at, 1, 0)) as from_at,
        ended_at + to_hours(if(started_at = ended_at, 1, 0)) as to_at
    from orders
    group by turbine, started_at, ended_at
),

recorded_span as (
    select
        min(from_at) - to_days(1) as started_at,
        max(to_at) + to_days(1) as ended_at
    from recorded
),

on_site as (
    select events.* from {{ ref('stg_events') }} as events
    anti join recorded_span on events.started_at between recorded_span.started_at and recorded_span.ended_at
    where events.is_on_site
),

logged as (
    {{ merge_spans('on_site') }}
),

visits as (
    select * from recorded
    union all by name
    select
        *,
        true as is_paired,
        'log' as evidence,
        true as has_length,
        started_at as from_at,
        ended_at as to_at
    from logged
)

select
    row_number() over (order by from_at, to_at, turbine, is_paired, started_at) as visit_id,
    *
from visits
