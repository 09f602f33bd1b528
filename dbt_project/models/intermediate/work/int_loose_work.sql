-- One row per task that was done, and per visit with no task, that belongs to no stop.
-- Where `is_observed` is false there is no data on the turbine at that time, so it may have stopped.
{{ config(materialized='view_in_place') }}

with loose as (
    select
        visits.turbine,
        links.task_id,
        min(coalesce(visits.started_at, visits.ended_at)) as started_at,
        max(coalesce(visits.ended_at, visits.started_at)) as ended_at,
        count(*) as visits,
        sum(if(visits.has_length, {{ hours('visits.started_at', 'visits.ended_at') }}, null)) as active_repair_h
    from {{ ref('int_visits') }} as visits
    left join {{ ref('int_visit_tasks') }} as links on visits.visit_id = links.visit_id
    left join {{ ref('int_stop_visits') }} as in_stops on visits.visit_id = in_stops.visit_id
    group by visits.turbine, links.task_id, if(links.task_id is null, visits.visit_id, null)
    having count(in_stops.event_id) = 0
)

select
    loose.*,
    coalesce(loose.started_at < timeline.ended_at and timeline.iec_category <> 'information_unavailable', false)
        as is_observed
from loose
asof left join {{ ref('int_timeline') }} as timeline
    on loose.turbine = timeline.turbine and loose.started_at >= timeline.started_at
