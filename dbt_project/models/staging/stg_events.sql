-- One row per log entry. A stop's category is null where the log gives none that a stop can have.
-- `is_restart` is null in a log whose restart rows are not named. In a log that does not show downtime no row is a
-- stop, and one that would be `names_stop`.
with events as (
    select
        * exclude (is_stop),
        {{ is_stop() }} as is_stop
    from {{ source('raw', 'events') }}
)

select
    events.file_no * cast(1e9 as bigint) + events.line as row_id,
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
        when events.iec_category not in ('generating', 'information_unavailable', 'unclassified')
            then events.iec_category
    end as iec_category,
    files.file,
    events.line
from events
inner join {{ source('raw', 'events_files') }} as files on events.file_no = files.file_no
