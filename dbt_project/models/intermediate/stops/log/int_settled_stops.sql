-- One row per stop in the log, with the end that the evidence gives it, and in `ending` what gave it.
-- A stop that no sign of running ends is open, unless the log goes on for weeks as usual and SCADA does not show it.
-- Then its end was lost, and it adds no time. Production does not shorten a firm end while the clocks differ, or the
-- log has the last word.
{% set lost_after_days = 14 %}

with judged as (
    select
        stops.*,
        coalesce(patterns.usual_days, 0) as usual_days,
        coalesce(patterns.is_watched, false) as is_watched,
        stops.has_firm_end and (settings.log_has_last_word or stops.offset_id is not null) as is_beyond_question,
        not stops.has_firm_end and coalesce(
            patterns.usual_days >= {{ lost_after_days }} and not patterns.is_watched, false
        ) as has_lost_end
    from {{ ref('int_witnessed_stops') }} as stops
    cross join {{ ref('stg_settings') }} as settings
    left join {{ ref('int_stop_patterns') }} as patterns on stops.row_id = patterns.row_id
),

ended as (
    select
        * exclude (ending, ended_at, has_lost_end),
        ended_at as claimed_end,
        case
            when has_lost_end and awaits_restart and stated_end is not null and not outlasts_export then 'stated'
            when has_lost_end then 'lost'
            when ran_at is not null and not is_beyond_question then 'power'
            else ending
        end as settled_ending
    from judged
)

select
    * exclude (settled_ending),
    settled_ending as ending,
    case settled_ending
        when 'stated' then stated_end
        when 'lost' then started_at
        when 'power' then ran_at
        else claimed_end
    end as ended_at
from ended
