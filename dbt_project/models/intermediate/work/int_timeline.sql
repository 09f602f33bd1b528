-- One row per segment, with the one IEC 61400-26 category that its seconds have, its stop, and the log row that
-- speaks for it.
-- A stop with no category takes one from the work done in it, and then competes with any stop that overlaps it.
-- The site's reallocations have the last word: its rows first, and then its category for probable ice.
with placed as (
    select
        segments.*,
        if(segments.evidence is null, null, stops.event_id) as event_id
    from {{ ref('int_segments') }} as segments
    asof left join {{ ref('int_stops') }} as stops
        on segments.turbine = stops.turbine and segments.started_at >= stops.started_at
)

select
    placed.turbine,
    placed.started_at,
    placed.ended_at,
    {{ hours('placed.started_at', 'placed.ended_at') }} as duration_h,
    placed.month,
    placed.event_id,
    case
        when placed.reallocated_to is not null then coalesce(categories.iec_category, 'unclassified')
        when not placed.is_observed then 'information_unavailable'
        when placed.evidence is null then 'generating'
        else coalesce(categories.iec_category, 'unclassified')
    end as original_iec_category,
    coalesce(placed.reallocated_to, if(ice.event_id is null, null, settings.ice_stops_as), original_iec_category)
        as iec_category,
    placed.reallocated_to is not null
    or coalesce(ice.event_id is not null and settings.ice_stops_as <> original_iec_category, false) as is_reallocated,
    ice.event_id is not null as is_probably_ice,
    placed.evidence,
    log_rows.code,
    log_rows.message,
    log_rows.file,
    log_rows.line
from placed
cross join {{ ref('stg_settings') }} as settings
left join {{ ref('int_ice_segments') }} as ice on placed.event_id = ice.event_id and placed.started_at = ice.segment_at
left join {{ ref('stg_events') }} as log_rows on placed.row_id = log_rows.row_id
left join {{ ref('int_interventions') }} as work on placed.event_id = work.event_id and placed.lacks_category
left join {{ ref('iec_categories') }} as by_work on work.iec_category = by_work.iec_category
left join {{ ref('iec_categories') }} as categories on greatest(placed.priority, by_work.priority) = categories.priority
