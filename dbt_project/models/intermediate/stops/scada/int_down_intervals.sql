-- One row per SCADA interval with seconds down, of which `late_s` lie at its end and the others at its start.
-- An interval gives the seconds lost but not their place in it, so they go next to a neighbour that was also down.
with down as (
    select
        * exclude (wind_speed_ms, is_idle, is_first, is_before_gap, next_at),
        round(down_share * date_diff('second', started_at, ended_at)) as down_s,
        coalesce(lag(ended_at) over in_order = started_at, false) as follows_down,
        coalesce(lead(started_at) over in_order = ended_at, false) as precedes_down
    from {{ ref('int_scada_marks') }}
    where down_share > 0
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
