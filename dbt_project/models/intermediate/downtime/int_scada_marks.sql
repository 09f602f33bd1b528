-- One row per SCADA interval that matters to downtime: not fully ready, idle, or at the edge of a gap.
-- An interval ends where the next begins if that is early, or late by no more than a logger's jitter.
with readings as (
    select
        scada.turbine,
        scada.started_at,
        scada.interval_s,
        scada.wind_speed_ms,
        greatest(scada.interval_s - round(coalesce(scada.ready_s, scada.interval_s)), 0) as down_s,
        scada.ready_s is null and scada.power_kw <= 0.001 * turbines.rated_power_kw as is_idle
    from {{ ref('stg_scada') }} as scada
    inner join {{ ref('stg_turbines') }} as turbines on scada.turbine = turbines.turbine
    where scada.power_kw is not null or scada.ready_s is not null
),

stepped as (
    select
        *,
        date_diff('second', started_at, lead(started_at) over in_order) as step_s,
        lag(started_at) over in_order is null as is_first
    from readings
    window in_order as (partition by turbine order by started_at)
),

marked as (
    select
        *,
        coalesce(step_s > 1.1 * interval_s, true) as is_before_gap
    from stepped
)

select
    turbine,
    started_at,
    started_at + to_seconds(if(is_before_gap, interval_s, step_s)) as ended_at,
    started_at + to_seconds(step_s) as next_at,
    wind_speed_ms,
    down_s / interval_s as down_share,
    is_idle,
    is_first,
    is_before_gap
from marked
where down_s > 0 or is_idle or is_first or is_before_gap
