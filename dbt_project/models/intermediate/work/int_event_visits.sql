-- One row per visit and downtime event that it belongs to.
-- A visit of known times goes to the one event that it overlaps most, so that the test runs of a repair are not more
-- failures. `int_order_stops` places the others.
with links as (
    select
        visits.visit_id,
        events.event_id
    from {{ ref('int_visits') }} as visits
    inner join {{ ref('int_downtime_events') }} as events
        on visits.turbine = events.turbine and visits.from_at < events.ended_at and visits.to_at > events.started_at
    where visits.evidence <> 'work_orders'
    qualify
        row_number() over (
            partition by visits.visit_id
            order by
                least(visits.to_at, events.ended_at) - greatest(visits.from_at, events.started_at) desc,
                events.event_id asc
        ) = 1
    union all
    select
        visit_id,
        event_id
    from {{ ref('int_order_stops') }}
),

placed as (
    select
        visits.*,
        events.event_id,
        visits.evidence = 'work_orders' as is_order,
        least(greatest(visits.from_at, events.started_at), events.ended_at) as shared_from,
        least(visits.to_at, events.ended_at) as shared_to
    from links
    inner join {{ ref('int_visits') }} as visits on links.visit_id = visits.visit_id
    inner join {{ ref('int_downtime_events') }} as events on links.event_id = events.event_id
)

select
    visit_id,
    event_id,
    evidence,
    is_paired,
    technicians,
    has_jack_up,
    -- An order can stay open long after the work, so only its time within the stop counts.
    if(is_order, shared_from, started_at) as started_at,
    if(is_order, shared_to, ended_at) as ended_at,
    has_length and not (is_order and shared_to = shared_from) as has_length
from placed
