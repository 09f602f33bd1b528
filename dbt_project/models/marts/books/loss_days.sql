-- One row per episode of running loss and local day. One that only the log tells of has its observed days.
with episodes as (
    select * from {{ ref('running_losses') }}
),

unmeasured as (
    select * from episodes
    where episode < 0
)

select
    episodes.turbine,
    running.day,
    episodes.loss,
    episodes.episode,
    greatest(episodes.started_at, days.started_at) as started_at,
    least(episodes.ended_at, days.ended_at) as ended_at,
    running.duration_h,
    running.lost_energy_mwh,
    running.lost_revenue,
    running.lost_energy_unknown_h
from episodes
inner join {{ ref('int_running_days') }} as running
    on episodes.turbine = running.turbine and episodes.loss = running.loss and episodes.episode = running.episode
inner join {{ ref('int_days') }} as days on running.day = days.day
union all by name
select
    cut.turbine,
    cut.day,
    cut.loss,
    cut.episode,
    cut.started_at,
    cut.ended_at,
    {{ hours('cut.started_at', 'cut.ended_at') }} as duration_h,
    {{ hours('cut.started_at', 'cut.ended_at') }} as lost_energy_unknown_h
from {{ cut_into_days('unmeasured') }} as cut
semi join {{ ref('int_turbine_days') }} as observed
    on cut.turbine = observed.turbine and cut.day = observed.day and observed.observed_h > 0
