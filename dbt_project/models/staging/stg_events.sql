-- One row per log entry. A stop's category is null where the log gives none that a stop can have.
with events as (
    select
        * exclude (is_stop),
        coalesce(is_stop, coalesce(iec_category, '') not in ('generating', 'information_unavailable')) as is_stop
    from {{ source('raw', 'events') }}
)

select
    events.turbine,
    events.started_at,
    events.ended_at,
    events.code,
    events.message,
    events.is_stop,
    case
        when not events.is_stop then events.iec_category
        when events.iec_category not in ('generating', 'information_unavailable', 'unclassified')
            then events.iec_category
    end as iec_category,
    files.file,
    events.line
from events
inner join {{ source('raw', 'events_files') }} as files on events.file_no = files.file_no
