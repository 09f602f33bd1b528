-- One row per row of the site's reallocations, with what it changed, or why it changed nothing.
with reallocated as (
    select * from {{ ref('int_priced_timeline') }}
    where is_reallocated
),

changed as (
    select
        applied.row_id,
        sum(timeline.duration_h) as reallocated_h,
        string_agg(distinct timeline.original_iec_category, ', ' order by timeline.original_iec_category)
            as original_iec_category,
        sum(timeline.lost_energy_mwh) as lost_energy_mwh,
        sum(timeline.lost_revenue) as lost_revenue
    from {{ by_day(ref('stg_reallocated_spans')) }} as applied
    inner join {{ by_day('reallocated') }} as timeline on {{ overlaps('applied', 'timeline') }}
    group by applied.row_id
)

select
    listed.turbine,
    listed.started_at,
    listed.ended_at,
    listed.iec_category,
    changed.original_iec_category,
    coalesce(changed.reallocated_h, 0) as reallocated_h,
    changed.lost_energy_mwh,
    changed.lost_revenue,
    listed.reason,
    listed.author,
    listed.file,
    listed.line,
    case
        when listed.is_in_conflict
            then
                'It overlaps ' || listed.overlaps_with || ', which gives another category, so neither is applied. '
                || 'Shorten or remove one.'
        when changed.row_id is null
            then 'It matches no stop, and changes nothing. Check its turbine, its times and its source''s `timezone`.'
        when listed.overlaps_with is not null
            then 'It overlaps ' || listed.overlaps_with || '. They agree, and their shared time counts once.'
    end as finding
from {{ ref('stg_reallocations') }} as listed
left join changed on listed.row_id = changed.row_id
