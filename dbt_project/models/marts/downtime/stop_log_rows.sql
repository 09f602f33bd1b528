-- One row per stop that the report can open and log row from half an hour before it to its end. Where there are many,
-- stops come first, then those nearest to its start.
{% set most_rows = 8 %}

with stops as (
    {{ shown_stops() }}
)

select
    stops.event_id,
    events.started_at,
    events.code,
    events.message,
    events.is_stop
from {{ ref('stg_events') }} as events
asof inner join stops on events.turbine = stops.turbine and events.started_at + to_minutes(30) >= stops.started_at
where events.started_at <= stops.ended_at
qualify
    row_number() over (
        partition by stops.event_id
        order by events.is_stop desc, abs({{ hours('stops.started_at', 'events.started_at') }}) asc, events.row_id asc
    ) <= {{ most_rows }}
