-- One row per stop in the log, lasting as long as the log alone would have it.
-- Its stated end stands unless it outlasts the export, or the log's restart rows are named. Without one that stands, it
-- lasts until the next restart row or, failing that, until the turbine's data ends. A state lasts until the next.
with named as (
    select distinct turbine from {{ ref('stg_events') }}
    where is_restart
),

stops as (
    select
        events.* exclude (is_restart, is_from_states, ended_at),  -- noqa: RF02
        events.ended_at as stated_end,
        data_ends.data_ended_at,
        events.is_restart is not null and named.turbine is not null
        and not (events.is_from_states and events.ended_at is not null) as awaits_restart,
        coalesce(events.ended_at > data_ends.log_ended_at and not settings.log_has_last_word, false) as outlasts_export,
        -- A restart in the same second is the one before this stop, unless the stop took no time.
        events.started_at + to_seconds(if(events.ended_at = events.started_at, 0, 1)) as restart_from
    from {{ ref('int_stop_rows') }} as events
    cross join {{ ref('stg_settings') }} as settings
    left join {{ ref('int_data_ends') }} as data_ends on events.turbine = data_ends.turbine
    left join named on events.turbine = named.turbine
),

followed as (
    select
        stops.*,
        restarts.restarted_at,
        greatest(stops.data_ended_at, stops.started_at + to_seconds(1)) as open_to,
        if(stops.awaits_restart, null, stops.stated_end) as latest_end
    from stops
    asof left join {{ ref('int_restart_rows') }} as restarts
        on stops.turbine = restarts.turbine and stops.restart_from <= restarts.restarted_at
)

select
    * exclude (data_ended_at, restart_from, open_to, latest_end),
    case
        when latest_end is not null and not outlasts_export then 'stated'
        when restarted_at = least(restarted_at, latest_end, open_to) then 'restart_row'
        when latest_end <= open_to then 'stated'
        else 'open'
    end as ending,
    case ending
        when 'stated' then stated_end
        when 'restart_row' then restarted_at
        else open_to
    end as ended_at
from followed
