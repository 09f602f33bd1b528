-- One row per visit and stop that it belongs to.
-- A visit of known times goes to the one stop that it overlaps most, so that the test runs of a repair are not more
-- failures. `int_order_stops` places the others.
-- A visit that no order speaks for, and that begins just after a fault has cleared, is that fault's repair. The crew
-- has then stopped the turbine itself.
{% set longest_pause_min = 30 %}

with timed as (
    select
        visit_id,
        turbine,
        from_at as started_at,
        to_at as ended_at
    from {{ ref('int_visits') }}
    where evidence <> 'work_orders'
),

overlapping as (
    select
        timed.visit_id,
        stops.event_id,
        stops.began_as
    from {{ by_day('timed') }} as timed
    inner join {{ by_day(ref('int_stops')) }} as stops on {{ overlaps('timed', 'stops') }}
    qualify
        row_number() over (
            partition by timed.visit_id order by {{ shared_hours('timed', 'stops') }} desc, stops.event_id asc
        ) = 1
),

faults as (
    select * from {{ ref('int_stops') }}
    where began_as = 'corrective'
),

after_faults as (
    select
        timed.visit_id,
        faults.event_id
    from timed
    asof inner join faults on timed.turbine = faults.turbine and timed.started_at >= faults.ended_at
    anti join {{ ref('int_visit_tasks') }} as tasks on timed.visit_id = tasks.visit_id
    anti join overlapping on timed.visit_id = overlapping.visit_id and overlapping.began_as = 'corrective'
    where timed.started_at <= faults.ended_at + to_minutes({{ longest_pause_min }})
),

links as (
    select
        coalesce(after_faults.visit_id, overlapping.visit_id) as visit_id,
        coalesce(after_faults.event_id, overlapping.event_id) as event_id,
        null as stops_spanned,
        null as reason
    from overlapping
    full join after_faults on overlapping.visit_id = after_faults.visit_id
    union all
    select * from {{ ref('int_order_stops') }}
),

placed as (
    select
        visits.*,
        links.* exclude (visit_id),  -- noqa: RF02
        visits.evidence = 'work_orders' as is_order,
        least(greatest(visits.from_at, stops.started_at), stops.ended_at) as shared_from,
        least(visits.to_at, stops.ended_at) as shared_to
    from links
    inner join {{ ref('int_visits') }} as visits on links.visit_id = visits.visit_id
    inner join {{ ref('int_stops') }} as stops on links.event_id = stops.event_id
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
    has_length and not (is_order and shared_to = shared_from) as has_length,
    stops_spanned,
    reason
from placed
