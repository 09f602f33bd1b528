-- One row per SCADA interval with seconds down, of which `late_s` lie at its end and the others at its start.
-- An interval gives the seconds lost but not their place in it, so they go next to a neighbour that was also down.
-- One that is down throughout also takes in a short gap beside it, if the turbine is down beyond that too.
with beside as (
    select
        * exclude (wind_speed_ms, ambient_temp_c, is_idle, is_first, is_before_gap),
        lag(down_share) over in_order as share_before,
        lag(ended_at) over in_order as ended_before,
        next_at = lead(started_at) over in_order and {{ is_short_gap('ended_at', 'next_at') }} as is_down_beyond,
        started_at = lag(next_at) over in_order and {{ is_short_gap('ended_before', 'started_at') }} as was_down_before
    from {{ ref('int_scada_marks') }}
    where down_share > 0
    window in_order as (partition by turbine order by started_at)
),

bridged as (
    select
        * exclude (next_at, share_before, ended_before, is_down_beyond, was_down_before) replace (
            if(down_share >= 1 and was_down_before and share_before < 1, ended_before, started_at) as started_at,
            if(down_share >= 1 and is_down_beyond, next_at, ended_at) as ended_at
        )
    from beside
),

down as (
    select
        *,
        round(down_share * date_diff('second', started_at, ended_at)) as down_s,
        coalesce(lag(ended_at) over in_order = started_at, false) as follows_down,
        coalesce(lead(started_at) over in_order = ended_at, false) as precedes_down
    from bridged
    window in_order as (partition by turbine order by started_at)
)

select
    *,
    case
        when follows_down and precedes_down then floor(down_s / 2)
        when precedes_down then down_s
        else 0
    end as late_s
from down
