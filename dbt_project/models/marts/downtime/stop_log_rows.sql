-- One row per stop and log row that speaks for it, or that begins from half an hour before it to its end. Where there
-- are many, those that speak for it come first, then other stops, then those nearest to its start.
{% set most_rows = 20 %}

with windows as (
    select
        stops.event_id,
        stops.turbine,
        stops.started_at - to_minutes(30) as started_at,
        stops.ended_at + to_seconds(1) as ended_at
    from {{ ref('int_stops') }} as stops
),

moments as (
    select
        row_id,
        turbine,
        started_at,
        started_at + to_seconds(1) as ended_at
    from {{ ref('stg_events') }}
),

links as (
    select
        windows.event_id,
        moments.row_id,
        false as is_own
    from {{ by_day('windows') }} as windows
    inner join {{ by_day('moments') }} as moments on {{ overlaps('windows', 'moments') }}
    union all
    select
        timeline.event_id,
        events.row_id,
        true as is_own
    from {{ ref('int_timeline') }} as timeline
    inner join {{ ref('stg_events') }} as events
        on timeline.turbine = events.turbine and timeline.file = events.file and timeline.line = events.line
),

linked as (
    select
        event_id,
        row_id,
        bool_or(is_own) as is_own
    from links
    group by event_id, row_id
)

select
    stops.event_id,
    events.started_at,
    events.code,
    events.message,
    events.is_stop,
    count(*) over (partition by stops.event_id) as log_rows
from linked
inner join {{ ref('int_stops') }} as stops on linked.event_id = stops.event_id
inner join {{ ref('stg_events') }} as events on linked.row_id = events.row_id
qualify
    row_number() over (
        partition by stops.event_id
        order by
            linked.is_own desc, events.is_stop desc,
            abs({{ hours('stops.started_at', 'events.started_at') }}) asc, events.row_id asc
    ) <= {{ most_rows }}
