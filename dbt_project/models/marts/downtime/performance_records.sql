-- One row per turbine and local week (from Monday) or month. A stop's lost energy is shared between periods by its
-- time.
with edges as (
    select
        'month' as period,
        month as first_day,
        started_at,
        ended_at
    from {{ ref('int_months') }}
    union
    select
        'week' as period,
        cast(mondays.monday as date) as first_day,
        {{ to_utc('mondays.monday', 'settings.timezone') }} as started_at,
        {{ to_utc('mondays.monday + to_days(7)', 'settings.timezone') }} as ended_at
    from (
        select unnest(generate_series(date_trunc('week', month), month + to_months(1), to_days(7))) as monday
        from {{ ref('int_months') }}
    ) as mondays
    cross join {{ ref('stg_settings') }} as settings
),

month_edges as (
    select
        edges.*,
        months.month
    from edges
    inner join {{ ref('int_months') }} as months
        on edges.started_at < months.ended_at and edges.ended_at > months.started_at
),

pieces as (
    select
        timeline.turbine,
        month_edges.* exclude (month),  -- noqa: RF02
        categories.technical_view,
        timeline.event_id is not null as is_stop,
        {{ hours(
            'greatest(timeline.started_at, month_edges.started_at)', 'least(timeline.ended_at, month_edges.ended_at)'
        ) }} as piece_h,
        timeline.lost_energy_mwh * piece_h / timeline.duration_h as piece_mwh,
        timeline.lost_energy_unknown_h * piece_h / timeline.duration_h as unknown_h
    from {{ ref('int_priced_timeline') }} as timeline
    inner join month_edges
        on
            timeline.month = month_edges.month
            and timeline.started_at < month_edges.ended_at and timeline.ended_at > month_edges.started_at
    inner join {{ ref('iec_categories') }} as categories on timeline.iec_category = categories.iec_category
    where timeline.iec_category <> 'information_unavailable'
)

select
    period,
    turbine,
    first_day,
    started_at,
    ended_at,
    sum(piece_h) as observed_h,
    sum(if(is_stop, piece_h, 0)) as down_h,
    sum(if(technical_view = 'available', piece_h, 0)) as technical_up_h,
    sum(if(technical_view = 'down', piece_h, 0)) as technical_down_h,
    if(down_h = 0, 0, sum(piece_mwh)) as lost_energy_mwh,
    if(technical_down_h = 0, 0, sum(piece_mwh) filter (where technical_view = 'down')) as technical_loss_mwh,
    sum(unknown_h) as lost_energy_unknown_h
from pieces
group by period, turbine, first_day, started_at, ended_at
