-- One row per downtime event: a maximal span in which a turbine is stopped.
with segments as (
    select * from {{ ref('int_segments') }}
),

stopped as (
    select * from segments
    where evidence is not null
),

events as (
    {{ merge_spans('stopped') }}
),

data_ends as (
    select
        turbine,
        max(ended_at) as ended_at
    from segments
    group by turbine
),

logged_ends as (
    select distinct
        turbine,
        ended_at
    from {{ ref('int_logged_stops') }}
    where has_end
)

select
    row_number() over (order by events.started_at, events.turbine) as event_id,
    events.turbine,
    events.started_at,
    events.ended_at,
    events.ended_at = data_ends.ended_at and logged_ends.turbine is null as is_open
from events
inner join data_ends on events.turbine = data_ends.turbine
left join logged_ends on events.turbine = logged_ends.turbine and events.ended_at = logged_ends.ended_at
