-- One row per visit and downtime event that it belongs to.
-- A visit goes to the one event that it overlaps most, so that the test runs of a repair are not more failures.
-- A scheduled order of up to a week also takes its other stops of an hour or more: a service pauses overnight.
with scheduled as (
    select links.visit_id
    from {{ ref('int_visit_tasks') }} as links
    inner join {{ ref('stg_work_orders') }} as orders on links.task_id = orders.task_id
    group by links.visit_id
    having bool_and(coalesce(orders.kind in ('annual_service', 'inspection', 'retrofit'), false))
),

overlapping as (
    select
        visits.*,
        events.event_id,
        greatest(visits.from_at, events.started_at) as shared_from,
        least(visits.to_at, events.ended_at) as shared_to,
        {{ hours('shared_from', 'shared_to') }} as shared_h
    from {{ ref('int_visits') }} as visits
    inner join {{ ref('int_downtime_events') }} as events
        on visits.turbine = events.turbine and visits.from_at < events.ended_at and visits.to_at > events.started_at
)

select
    overlapping.visit_id,
    overlapping.event_id,
    overlapping.evidence,
    overlapping.is_paired,
    overlapping.technicians,
    overlapping.has_jack_up,
    -- An order can stay open long after the work, so only its time within the stop counts.
    if(overlapping.evidence = 'work_orders', overlapping.shared_from, overlapping.started_at) as started_at,
    if(overlapping.evidence = 'work_orders', overlapping.shared_to, overlapping.ended_at) as ended_at,
    overlapping.has_length
from overlapping
left join scheduled on overlapping.visit_id = scheduled.visit_id
qualify
    row_number() over (partition by overlapping.visit_id order by overlapping.shared_h desc, overlapping.event_id asc)
    = 1
    or (
        overlapping.evidence = 'work_orders' and scheduled.visit_id is not null
        and overlapping.shared_h >= 1 and overlapping.to_at <= overlapping.from_at + to_days(7)
    )
