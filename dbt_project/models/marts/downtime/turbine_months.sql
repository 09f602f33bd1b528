-- One row per turbine and month, from its first observed month to its last.
{% set summed = [
    'up_h', 'down_h', 'observed_h', 'technical_up_h', 'technical_down_h', 'unclassified_h', 'lost_energy_unknown_h',
    'maybe_up_h', 'maybe_down_h', 'full_load_h', 'metered_up_h', 'energy_mwh', 'revenue',
] %}

with totals as (
    select
        days.turbine,
        days.month,
        {% for column in summed %}
            sum(days.{{ column }}) as {{ column }},
        {% endfor %}
        coalesce(sum(days.excused_mwh), 0) as excused_mwh,
        coalesce(sum(days.technical_loss_mwh), 0) as technical_loss_mwh,
        -- A day with no stop says nothing of what the others lost.
        {% for column in ['lost_energy_mwh', 'lost_revenue'] %}
            if(sum(days.down_h) = 0, sum(days.{{ column }}), sum(days.{{ column }}) filter (where days.down_h > 0))
                as {{ column }},
        {% endfor %}
        if(bool_and(days.has_energy_availability), greatest(sum(days.energy_mwh), 0), null) as comparable_mwh
    from {{ ref('int_turbine_days') }} as days
    group by days.turbine, days.month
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
from totals
