-- One row per turbine and local day. While a turbine runs free, its potential is what its curve gives, and in any other
-- slot what it made and what it lost. The downtime that a budget assumes is added back to give its potential.
{% set losses = running_losses() %}

with running as (
    select
        turbine,
        day,
        {% for loss in losses %}
            sum(lost_energy_mwh) filter (where loss = '{{ loss }}') as {{ loss }}_mwh,
        {% endfor %}
        sum(lost_energy_mwh) as lost_mwh
    from {{ ref('int_running_days') }}
    group by turbine, day
)

select
    days.turbine,
    days.day,
    {% for column in [
        'observed_h', 'down_h', 'measured_h', 'energy_mwh', 'revenue', 'lost_energy_mwh', 'lost_revenue',
        'lost_energy_unknown_h', 'technical_up_h', 'technical_down_h', 'unclassified_h', 'maybe_up_h', 'maybe_down_h',
        'residual_mwh', 'has_energy_availability',
    ] %}
        days.{{ column }},
    {% endfor %}
    {% for loss in losses %}
        coalesce(running.{{ loss }}_mwh, if(days.measured_h > 0 and {{ can_be_seen("'" ~ loss ~ "'") }}, 0, null))
            as {{ loss }}_mwh,
    {% endfor %}
    days.energy_mwh + coalesce(days.lost_energy_mwh, 0) + coalesce(running.lost_mwh, 0) + coalesce(days.residual_mwh, 0)
        as potential_mwh,
    budgets.month_budget_mwh * budgets.share as budget_mwh,
    budget_mwh / coalesce(budgets.budget_availability, 1) as budget_potential_mwh,
    budget_mwh * budgets.price_per_mwh as budget_revenue
from {{ ref('int_turbine_days') }} as days
left join running on days.turbine = running.turbine and days.day = running.day
left join {{ ref('shortfall_limits') }} as limits on days.turbine = limits.turbine
left join {{ ref('int_day_budgets') }} as budgets on days.turbine = budgets.turbine and days.day = budgets.day
