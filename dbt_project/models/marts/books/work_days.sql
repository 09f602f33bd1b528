-- One row per visit to a stop and local day. A visit whose length is not known has one row, and no hours.
with visits as (
    select
        timed.visit_id,
        timed.event_id,
        timed.has_length,
        coalesce(timed.started_at, timed.ended_at) as started_at,
        if(timed.has_length, timed.ended_at, coalesce(timed.started_at, timed.ended_at)) as ended_at
    from {{ ref('int_stop_visits') }} as timed
)

select
    stops.turbine,
    cut.day,
    cut.event_id,
    cut.visit_id,
    stops.maintenance_type,
    stops.procedure,
    if(cut.has_length, {{ hours('cut.started_at', 'cut.ended_at') }}, null) as active_repair_h
from {{ cut_into_days('visits') }} as cut
inner join {{ ref('int_explained_stops') }} as stops on cut.event_id = stops.event_id
