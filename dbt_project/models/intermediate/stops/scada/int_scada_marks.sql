-- One row per SCADA interval that matters to downtime: not fully ready, idle, or at the edge of a gap.
-- An interval ends where the next begins if that is early, or late by no more than a logger's jitter or a dropout.
-- A calm is no downtime, unless the turbine was not ready in a good wind just before it and just after.
with stepped as (
    select
        * replace (coalesce(step_s, date_diff('second', started_at, lead(started_at) over in_order)) as step_s),
        lag(started_at) over in_order is null as is_first
    from {{ ref('int_scada_edges') }}
    window in_order as (partition by turbine order by started_at)
),

marked as (
    select
        *,
        coalesce(
            step_s > {{ var('longest_step_intervals') }} * interval_s and not {{ is_dropout('step_s - interval_s') }},
            true
        ) as is_before_gap,
        down_s > 0 and lag(down_s > 0) over in_order
        and lag(started_at + to_seconds(step_s)) over in_order = started_at as continues
    from stepped
    window in_order as (partition by turbine order by started_at)
),

in_runs as (
    select
        *,
        {{ run_number('continues') }} as run
    from marked
    window in_order as (partition by turbine order by started_at)
),

without_calms as (
    select
        * replace (down_s - if(
            bool_or(is_unexplained) over (partition by turbine, run order by started_at)
            and bool_or(is_unexplained) over (partition by turbine, run order by started_at desc),
            0,
            calm_s
        ) as down_s)
    from in_runs
)

select
    turbine,
    started_at,
    started_at + to_seconds(if(is_before_gap, interval_s, step_s)) as ended_at,
    started_at + to_seconds(step_s) as next_at,
    wind_speed_ms,
    ambient_temp_c,
    down_s / interval_s as down_share,
    {% for category in timed_categories() %}
        {{ category }}_s / interval_s as {{ category }}_share,
    {% endfor %}
    is_idle,
    is_first,
    is_before_gap
from without_calms
where down_s > 0 or is_idle or is_first or is_before_gap
