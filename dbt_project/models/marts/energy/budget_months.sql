-- One row per month with a budget and power readings: the gap to budget, split into wind and each loss.
-- Only downtime beyond what the budget assumes counts against it.
{% set running = running_losses() %}

with months as (
    select
        budgets.month,
        any_value(budgets.month_budget_mwh) as budget_mwh,
        any_value(budgets.budget_availability) as budget_availability,
        sum(budgets.share) as coverage,
        sum(days.budget_mwh) as compared_mwh,
        {% for name in ['potential', 'energy', 'lost_energy', 'residual', 'budget_potential'] + running %}
            sum(days.{{ name }}_mwh) as {{ name }}_mwh,
        {% endfor %}
        sum(days.revenue) as revenue,
        sum(days.budget_revenue) as budget_revenue
    from {{ ref('int_day_budgets') }} as budgets
    inner join {{ ref('turbine_days') }} as days on budgets.turbine = days.turbine and budgets.day = days.day
    group by budgets.month
)

select
    month,
    budget_mwh,
    budget_availability,
    coverage,
    energy_mwh,
    revenue,
    energy_mwh - compared_mwh as gap_mwh,
    revenue - budget_revenue as gap_revenue,
    potential_mwh - budget_potential_mwh as by_wind_mwh,
    budget_potential_mwh - compared_mwh - coalesce(lost_energy_mwh, 0) as by_downtime_mwh,
    {% for name in running %}
        0 - {{ name }}_mwh as by_{{ name }}_mwh,
    {% endfor %}
    0 - residual_mwh as by_residual_mwh
from months
