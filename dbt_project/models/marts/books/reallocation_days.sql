-- One row per row of the site's reallocations, turbine, local day and category that it changed.
with reallocated as (
    select * from {{ ref('int_daily_timeline') }}
    where is_reallocated
)

select
    timeline.turbine,
    timeline.day,
    min(timeline.started_at) as started_at,
    timeline.original_iec_category,
    timeline.iec_category,
    sum(timeline.duration_h) as reallocated_h,
    listed.reason,
    listed.author,
    listed.file,
    listed.line
from {{ by_day(ref('stg_reallocated_spans')) }} as applied
inner join {{ by_day('reallocated') }} as timeline on {{ overlaps('applied', 'timeline') }}
inner join {{ ref('stg_reallocations') }} as listed on applied.row_id = listed.row_id
group by all
