-- One row per turbine and month, from its first observed month to its last.
with allocation as (
    select
        allocation.*,
        categories.technical_view
    from {{ ref('time_allocation') }} as allocation
    inner join {{ ref('iec_categories') }} as categories on allocation.iec_category = categories.iec_category
),

totals as (
    select
        turbine,
        month,
        sum(if(iec_category = 'generating', duration_h, 0)) as up_h,
        sum(if(iec_category in ('generating', 'information_unavailable'), 0, duration_h)) as down_h,
        sum(if(technical_view = 'available', duration_h, 0)) as technical_up_h,
        sum(if(technical_view = 'down', duration_h, 0)) as technical_down_h,
        sum(if(iec_category = 'unclassified', duration_h, 0)) as unclassified_h,
        sum(lost_energy_mwh) as lost_energy_mwh,
        sum(lost_revenue) as lost_revenue,
        sum(lost_energy_unknown_h) as lost_energy_unknown_h,
        coalesce(sum(lost_energy_mwh) filter (where technical_view = 'available'), 0) as excused_mwh,
        coalesce(sum(lost_energy_mwh) filter (where technical_view = 'down'), 0) as technical_loss_mwh
    from allocation
    group by turbine, month
),

-- Doubts may overlap, and an hour counts once.
doubtful_pieces as (
    select
        *,
        greatest(started_at, max(ended_at) over (
            partition by turbine order by started_at, ended_at rows between unbounded preceding and 1 preceding
        )) as new_from
    from {{ ref('int_doubtful_time') }}
),

doubtful as (
    select
        turbine,
        month,
        sum(if(is_stopped, {{ hours('new_from') }}, 0)) as maybe_up_h,
        sum(if(is_stopped, 0, {{ hours('new_from') }})) as maybe_down_h
    from doubtful_pieces
    where ended_at > new_from
    group by turbine, month
),

energy as (
    select
        turbine,
        month,
        sum(full_load_h) as full_load_h,
        sum(energy_mwh) as energy_mwh,
        sum(revenue) as revenue,
        sum(metered_up_h) as metered_up_h
    from {{ ref('int_daily_energy') }}
    group by turbine, month
),

metered as (
    select
        totals.* replace (
            if(totals.down_h = 0 and totals.up_h > 0, 0, totals.lost_energy_mwh) as lost_energy_mwh,
            if(totals.down_h = 0 and totals.up_h > 0, 0, totals.lost_revenue) as lost_revenue
        ),
        totals.up_h + totals.down_h as observed_h,
        coalesce(doubtful.maybe_up_h, 0) as maybe_up_h,
        coalesce(doubtful.maybe_down_h, 0) as maybe_down_h,
        energy.full_load_h,
        energy.metered_up_h,
        energy.energy_mwh,
        energy.revenue,
        case
            when
                {{ is_metered('energy.metered_up_h', 'totals.up_h') }}
                and {{ is_priced('totals.lost_energy_unknown_h', 'observed_h') }}
                then greatest(energy.energy_mwh, 0)
        end as comparable_mwh
    from totals
    left join energy on totals.turbine = energy.turbine and totals.month = energy.month
    left join doubtful on totals.turbine = doubtful.turbine and totals.month = doubtful.month
)

select
    turbine,
    month,
    observed_h,
    down_h,
    unclassified_h,
    energy_mwh,
    lost_energy_mwh,
    lost_energy_unknown_h,
    case
        when metered_up_h >= 0.5 * up_h then greatest(full_load_h, 0) / nullif(metered_up_h + down_h, 0)
    end as capacity_factor,
    up_h / nullif(observed_h, 0) as availability_time_operational,
    technical_up_h / nullif(technical_up_h + technical_down_h, 0) as availability_time_technical,
    comparable_mwh / nullif(comparable_mwh + coalesce(lost_energy_mwh, 0), 0) as availability_energy_operational,
    (comparable_mwh + excused_mwh) / nullif(comparable_mwh + excused_mwh + technical_loss_mwh, 0)
        as availability_energy_technical,
    technical_up_h,
    technical_down_h,
    maybe_up_h + maybe_down_h as doubtful_h,
    maybe_up_h,
    maybe_down_h,
    revenue,
    lost_revenue,
    metered_up_h
from metered
