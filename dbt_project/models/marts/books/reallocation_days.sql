-- One row per row of the site's reallocations, turbine, local day and category that it changed. What no row changed,
-- the site's category for probable ice did.
with reallocated as (
    select * from {{ ref('int_daily_timeline') }}
    where is_reallocated
),

by_rows as (
    select
        timeline.turbine,
        timeline.started_at,
        applied.row_id
    from {{ by_day(ref('stg_reallocated_spans')) }} as applied
    inner join {{ by_day('reallocated') }} as timeline on {{ overlaps('applied', 'timeline') }}
)

select
    timeline.turbine,
    timeline.day,
    min(timeline.started_at) as started_at,
    timeline.original_iec_category,
    timeline.iec_category,
    sum(timeline.duration_h) as reallocated_h,
    if(listed.row_id is null, 'Probably ice, by downtime.ice_stops_as', listed.reason) as reason,
    listed.author,
    coalesce(listed.file, 'farm.yml') as file,
    listed.line,
    if(listed.row_id is null, timeline.event_id, null) as event_id
from reallocated as timeline
left join by_rows on timeline.turbine = by_rows.turbine and timeline.started_at = by_rows.started_at
left join {{ ref('stg_reallocations') }} as listed on by_rows.row_id = listed.row_id
group by all
