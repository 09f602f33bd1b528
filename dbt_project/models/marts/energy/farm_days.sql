-- One row per local day of observed time, for the whole farm. A stop's loss is shared between days by its time, and a
-- month's budget, as scaled to its data, between its days by their hours of readings and of stops.
with days as (
    select
        cast(dates.local_day as date) as day,
        {{ to_utc('dates.local_day', 'settings.timezone') }} as started_at,
        {{ to_utc('dates.local_day + to_days(1)', 'settings.timezone') }} as ended_at,
        dates.month
    from (
        select
            month,
            unnest(range(month, month + to_months(1), to_days(1))) as local_day
        from {{ ref('int_months') }}
    ) as dates
    cross join {{ ref('stg_settings') }} as settings
),

pieces as (
    select
        days.day,
        days.month,
        timeline.event_id is not null as is_stop,
        timeline.lost_energy_mwh,
        timeline.lost_revenue,
        timeline.lost_energy_unknown_h,
        {{ shared_hours('timeline', 'days') }} as piece_h,
        piece_h / timeline.duration_h as share
    from {{ ref('int_priced_timeline') }} as timeline
    inner join days
        on timeline.month = days.month and timeline.started_at < days.ended_at and timeline.ended_at > days.started_at
    where timeline.iec_category <> 'information_unavailable'
),

stopped as (
    select
        day,
        month,
        sum(piece_h) as observed_h,
        sum(if(is_stop, piece_h, 0)) as down_h,
        sum(lost_energy_mwh * share) as lost_energy_mwh,
        sum(lost_revenue * share) as lost_revenue,
        sum(lost_energy_unknown_h * share) as lost_energy_unknown_h
    from pieces
    group by day, month
),

made as (
    select
        day,
        sum(energy_mwh) as energy_mwh,
        sum(revenue) as revenue,
        sum(metered_up_h) as metered_up_h
    from {{ ref('int_daily_energy') }}
    group by day
),

joined as (
    select
        stopped.*,
        made.* exclude (day),  -- noqa: RF02
        made.metered_up_h + stopped.down_h - stopped.lost_energy_unknown_h as accounted_h
    from stopped
    left join made on stopped.day = made.day
)

select
    joined.day,
    joined.observed_h,
    joined.down_h,
    joined.energy_mwh,
    joined.revenue,
    joined.lost_energy_mwh,
    joined.lost_revenue,
    joined.lost_energy_unknown_h,
    joined.accounted_h,
    (budget.energy_mwh - budget.gap_mwh) * joined.accounted_h
    / nullif(sum(joined.accounted_h) over (partition by joined.month), 0) as budget_mwh
from joined
left join {{ ref('budget_months') }} as budget on joined.month = budget.month
