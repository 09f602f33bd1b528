-- One row per span of stopped time that a stop timer names.
-- Timers share out an interval's seconds down by their categories' priority, and what they leave has no name. Within
-- the interval, a timer that ran in the one before comes first, and one that runs on into the next comes last.
{{ config(materialized='view_in_place') }}

with timers as (
    {% for category in timed_categories() %}
        select
            turbine,
            started_at,
            ended_at,
            down_s,
            late_s,
            '{{ category }}' as iec_category,
            round({{ category }}_share * date_diff('second', started_at, ended_at)) as timer_s
        from {{ ref('int_down_intervals') }}
        where timer_s > 0
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

allotted as (
    select
        timers.*,
        categories.priority,
        least(timers.timer_s, timers.down_s + timers.timer_s - sum(timers.timer_s) over by_priority) as named_s,
        coalesce(lag(timers.ended_at) over in_order = timers.started_at, false) as ran_before,
        coalesce(lead(timers.started_at) over in_order = timers.ended_at, false) and not ran_before as comes_last
    from timers
    inner join {{ ref('iec_categories') }} as categories on timers.iec_category = categories.iec_category
    window
        by_priority as (partition by timers.turbine, timers.started_at order by categories.priority desc),
        in_order as (partition by timers.turbine, timers.iec_category order by timers.started_at)
),

-- `from_s` and `to_s` count along the interval's seconds down.
laid as (
    select
        *,
        sum(named_s) over (partition by turbine, started_at, comes_last order by ran_before desc, priority desc)
            as reach_s,
        if(comes_last, down_s - reach_s, reach_s - named_s) as from_s,
        from_s + named_s as to_s,
        down_s - late_s as early_s
    from allotted
    where named_s > 0
),

pieces as (
    select
        turbine,
        iec_category,
        started_at + to_seconds(from_s) as started_at,
        started_at + to_seconds(least(to_s, early_s)) as ended_at
    from laid
    where from_s < early_s
    union all
    select
        turbine,
        iec_category,
        ended_at - to_seconds(down_s - greatest(from_s, early_s)) as started_at,
        ended_at - to_seconds(down_s - to_s) as ended_at
    from laid
    where to_s > early_s
)

{{ merge_spans('pieces', by='turbine, iec_category') }}
