-- One row per turbine and span of two weeks or more in which it was off its own curve by more than its scatter.
-- It is a loss if the turbine fell short, and the others' power shows at least half of that. If they show under a
-- third, the power is right and the anemometer has drifted. Between those nothing is said.
-- A pitch that is off is a second witness, which knows the days. A small shortfall against the other turbines is then
-- a loss too, unless their power speaks against it.
{% set least_pitched_shortfall = 0.02 %}
{% set least_days = 14 %}
{% set standing_days = 5 %}
{% set reach_days = 6 %}

with flagged as (
    select
        days.*,
        max(days.day) over (partition by days.turbine) as latest_day,
        case
            when days.is_pitched then 1
            when abs(days.lasting) >= days.smallest_shortfall / 2 then sign(days.lasting)
            else 0
        end as direction
    from {{ ref('int_compared_days') }} as days
    where days.smallest_shortfall is not null
),

stepped as (
    select
        *,
        direction = lag(direction) over in_order and day - lag(day) over in_order <= {{ least_days }} as continues
    from flagged
    where direction <> 0
    window in_order as (partition by turbine order by day)
),

numbered as (
    select
        *,
        {{ run_number('continues') }} as island
    from stepped
    window in_order as (partition by turbine order by day)
),

-- Three weeks' medians blur a span's ends. Each end is set where the days stop showing half of its depth.
scored as (
    select
        *,
        coalesce(avg(cast(is_pitched as integer)) over in_island > 1 / 2, false) as is_by_pitch,
        case
            when is_by_pitch then coalesce(cast(is_pitched as integer) - 1 / 2, 0)
            else expected_h * direction * (by_sisters - median(by_sisters) over in_island / 2)
        end as score
    from numbered
    window in_island as (partition by turbine, island)
),

summed as (
    select
        *,
        sum(score) over (partition by turbine, island order by day) as score_so_far
    from scored
),

trimmed as (
    select * from summed
    window in_island as (partition by turbine, island)
    qualify
        day between arg_min(day, score_so_far - score) over in_island and arg_max(day, score_so_far) over in_island
),

spans as (
    select
        turbine,
        min(day) as first_day,
        max(day) as last_day,
        max(day) >= any_value(latest_day) - {{ standing_days }} as is_standing,
        {% set by_sisters = weighted_mean('by_sisters', 'expected_h') %}
        case
            when any_value(is_by_pitch) then {{ by_sisters }}
            else {{ lesser(weighted_mean('by_curve', 'expected_h'), by_sisters) }}
        end as shortfall,
        {{ weighted_mean('by_power', 'others_share') }} / nullif(shortfall, 0) as confirmed_share,
        any_value(is_by_pitch) and shortfall >= {{ least_pitched_shortfall }} and confirmed_share > 0 as is_pitch_loss
    from trimmed
    group by turbine, island
    having
        max(day) - min(day) + 1 >= {{ least_days }} and count(*) >= {{ least_days }} / 2
        and (abs(shortfall) >= any_value(smallest_shortfall) or is_pitch_loss)
),

judged as (
    select
        * exclude (is_pitch_loss),
        is_pitch_loss or (shortfall > 0 and confirmed_share >= 1 / 2) as is_loss,
        1 - shortfall - 2 * {{ var('cap_tolerance_share') }} as least_top_share,
        lag(last_day) over in_order as earlier_day,
        lead(first_day) over in_order as later_day
    from spans
    where is_loss or confirmed_share < 1 / 3
    window in_order as (partition by turbine order by first_day)
),

flat_tops as (
    select distinct
        caps.turbine,
        caps.cap_share,
        totals.day
    from {{ ref('int_flat_caps') }} as caps
    inner join {{ ref('int_slot_totals') }} as totals on caps.first_slot = totals.slot
),

-- In strong wind a weak turbine looks capped, and such days are not compared. Those next to its span belong to it.
reached as (
    select
        judged.* exclude (first_day, last_day, earlier_day, later_day),  -- noqa: RF02
        least(any_value(judged.first_day), min(tops.day)) as first_day,
        greatest(any_value(judged.last_day), max(tops.day)) as last_day
    from judged
    left join flat_tops as tops
        on
            judged.turbine = tops.turbine and judged.is_loss and judged.least_top_share <= tops.cap_share
            and tops.day >= greatest(judged.first_day - {{ reach_days }}, judged.earlier_day + {{ reach_days }} + 1)
            and tops.day <= least(judged.last_day + {{ reach_days }}, judged.later_day - {{ reach_days }} - 1)
    group by
        judged.turbine, judged.is_standing, judged.shortfall, judged.confirmed_share, judged.is_loss,
        judged.least_top_share
)

select
    reached.*,
    {{ slot_of(to_utc('reached.first_day', 'settings.timezone'), plus_s='grid.slot_s // 2') }} as first_slot,
    {{ slot_of(to_utc('reached.last_day + 1', 'settings.timezone'), plus_s='grid.slot_s // 2') }} - 1 as last_slot
from reached
cross join {{ ref('int_slot_grid') }} as grid
cross join {{ ref('stg_settings') }} as settings
