-- One row per log entry. A stop's category is null where the log gives none that a stop can have.
-- `is_restart` is null in a log whose restart rows are not named. In a log that does not show downtime no row is a
-- stop, and one that would be `names_stop`. A row `is_on_site` if its code says that someone was there for its time.
with events as (
    select
        * exclude (is_stop),
        {{ is_stop() }} as is_stop
    from {{ source('raw', 'events') }}
),

visit_codes as (
    select distinct {{ plain_code('code') }} as code from {{ source('raw', 'visit_codes') }}
)

select
    {{ row_id('events') }} as row_id,
    events.turbine,
    events.started_at,
    events.ended_at,
    events.code,
    events.message,
    events.is_stop and files.shows_downtime as is_stop,
    events.is_stop and not files.shows_downtime as names_stop,
    files.state_changes as is_from_states,
    events.is_restart,
    events.running_loss,
    case
        when not events.is_stop then events.iec_category
        when {{ names_a_stop('events.iec_category') }} then events.iec_category
    end as iec_category,
    visit_codes.code is not null and coalesce(events.ended_at > events.started_at, false) as is_on_site,
    files.file,
    events.line
from events
inner join {{ source('raw', 'events_files') }} as files on events.file_no = files.file_no
left join visit_codes on {{ plain_code('events.code') }} = visit_codes.code
