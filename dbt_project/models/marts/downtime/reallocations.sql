-- One row per row of the site's reallocations, with what it changed, or why it changed nothing.
{% set no_end = "timestamp '2060-01-01'" %}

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
),

-- A date with no time of day means its first second, which people do not always expect.
dated as (
    select
        listed.*,
        {{ to_local('listed.ended_at', 'settings.timezone') }} as local_end
    from {{ ref('stg_reallocations') }} as listed
    cross join {{ ref('stg_settings') }} as settings
    where cast(local_end as time) = time '00:00' and listed.ended_at < {{ no_end }}
),

last_days as (
    select
        dated.row_id,
        turbines.turbine,
        dated.ended_at as started_at,
        dated.ended_at + to_days(1) as ended_at
    from dated
    inner join {{ ref('stg_turbines') }} as turbines on coalesce(dated.turbine = turbines.turbine, true)
),

unchanged as (
    select * from {{ ref('int_priced_timeline') }}
    where event_id is not null and not is_reallocated
),

beyond as (
    select
        last_days.row_id,
        sum({{ shared_hours('last_days', 'unchanged') }}) as stopped_h,
        bool_or(unchanged.started_at <= last_days.started_at) as goes_on
    from {{ by_day('last_days') }} as last_days
    inner join {{ by_day('unchanged') }} as unchanged on {{ overlaps('last_days', 'unchanged') }}
    group by last_days.row_id
)

select
    listed.turbine,
    listed.started_at,
    nullif(listed.ended_at, {{ no_end }}) as ended_at,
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
        when beyond.row_id is not null
            then printf(
                'It ends as %s begins, since a date means 00:00. %s: '
                || '%,.1f h of that day are not reallocated. To include them, write the next day or a time.',
                strftime(dated.local_end, '%-d %B %Y'),
                if(beyond.goes_on, 'The stop goes on beyond it', 'There is a later stop'),
                beyond.stopped_h
            )
        when changed.row_id is null
            then 'It matches no stop, and changes nothing. Check its turbine, its times and its source''s `timezone`.'
        when listed.overlaps_with is not null
            then 'It overlaps ' || listed.overlaps_with || '. They agree, and their shared time counts once.'
        else 'It ends as ' || strftime(dated.local_end, '%-d %B %Y') || ' begins.'
    end as finding,
    coalesce(beyond.stopped_h, 0) as last_day_stopped_h
from {{ ref('stg_reallocations') }} as listed
left join changed on listed.row_id = changed.row_id
left join dated on listed.row_id = dated.row_id
left join beyond on listed.row_id = beyond.row_id
