-- One row per SCADA interval that is not fully ready, is idle, or may be at the edge of a gap. `step_s` is the time to
-- the next one, or null if no reading follows by the end of the next block.
-- Readiness sets the seconds down. Stop timers do so only where there is none.
-- Where the timers count faults, `calm_s` of those seconds have no timer and too weak a wind. An interval that is
-- down throughout with no timer and a good wind `is_unexplained`.
-- Nearly all blocks are plain: their readings are evenly spaced, and go on at that pace. Only the others are sorted.
{{ by_period('int_scada_digests') }}

with blocks as (
    select
        turbine,
        block,
        min(first_told_at) as first_at,
        max(last_told_at) + to_seconds(max(interval_s)) as due_at,
        min(interval_s) = max(interval_s) and count(*) = count_if(is_in_step)
        and min(epoch(first_at) % interval_s) = max(epoch(first_at) % interval_s)
        and date_diff('second', min(first_told_at), due_at) = sum(told) * max(interval_s) as is_even
    from {{ ref('stg_scada_blocks') }}
    where shows_downtime and told > 0 and last_at >= {{ first_period_at(days_before=1) }}
    group by turbine, block
),

rough as (
    select
        turbine,
        block,
        coalesce(lag(block) over in_order < block - 1, true) as follows_gap,
        if(lead(block) over in_order = block + 1, lead(first_at) over in_order, null) as next_at
    from blocks
    window in_order as (partition by turbine order by block)
    qualify follows_gap or not is_even or next_at is distinct from due_at
),

readings as (
    select
        scada.turbine,
        scada.started_at,
        scada.interval_s,
        scada.wind_speed_ms,
        scada.ambient_temp_c,
        {% for category in timed_categories() %}
            scada.{{ category }}_s,
        {% endfor %}
        {% for category in timed_categories() %}
            coalesce(scada.{{ category }}_s, 0) {{ 'as timed_s,' if loop.last else '+' }}
        {% endfor %}
        greatest(round(coalesce(scada.interval_s - scada.ready_s, least(timed_s, scada.interval_s))), 0) as down_s,
        case
            when scada.forced_outage_s is null then 0
            when scada.wind_speed_ms is null then coalesce(scada.interval_s - scada.wind_in_range_s, 0)
            else if(scada.wind_speed_ms < settings.cut_in_wind_ms, scada.interval_s, 0)
        end as windless_s,
        greatest(round(least(down_s - timed_s, windless_s)), 0) as calm_s,
        down_s >= scada.interval_s and timed_s = 0 and scada.wind_speed_ms >= settings.stop_wind_ms as is_unexplained,
        scada.ready_s is null and down_s = 0
        and scada.power_kw <= {{ var('idle_share') }} * turbines.rated_power_kw as is_idle,
        {{ block_of('scada.started_at') }} as block
    from {{ ref('stg_scada') }} as scada
    inner join {{ ref('stg_turbines') }} as turbines on scada.turbine = turbines.turbine
    cross join {{ ref('stg_settings') }} as settings
    where (scada.power_kw is not null or scada.ready_s is not null) and scada.started_at >= {{ first_period_at() }}
),

candidates as (
    select
        readings.*,
        rough.follows_gap,
        rough.next_at
    from readings
    left join rough on readings.turbine = rough.turbine and readings.block = rough.block
    where readings.down_s > 0 or readings.is_idle or rough.block is not null
)

select
    turbine,
    {{ period_of('started_at') }} as period,
    started_at,
    interval_s,
    wind_speed_ms,
    ambient_temp_c,
    down_s,
    calm_s,
    is_unexplained,
    {% for category in timed_categories() %}
        {{ category }}_s,
    {% endfor %}
    is_idle,
    if(
        follows_gap is null,
        interval_s,
        date_diff('second', started_at, coalesce(lead(started_at) over in_order, next_at))
    ) as step_s
from candidates
window in_order as (partition by turbine, block order by started_at)
qualify
    down_s > 0 or is_idle or coalesce(step_s > {{ var('longest_step_intervals') }} * interval_s, true)
    or (follows_gap and row_number() over in_order = 1)
