-- One row per month with a budget and power readings: the gap to budget, split into wind and each loss.
-- The budget is scaled to the share of the month's capacity and time that the data accounts for. The downtime that it
-- assumes is added back to give the wind that it assumes, so only downtime beyond that counts against it.
{% set running = running_losses() %}

with ratings as (
    select
        months.month,
        machines.turbine,
        sum(machines.rated_power_kw * {{ shared_hours('months', 'machines') }}) as possible_kwh,
        possible_kwh / nullif(sum({{ shared_hours('months', 'machines') }}), 0) as rated_power_kw
    from {{ ref('int_months') }} as months
    cross join {{ ref('stg_machines') }} as machines
    group by months.month, machines.turbine
),

capacity as (
    select
        month,
        sum(possible_kwh) as possible_kwh
    from ratings
    group by month
),

actual as (
    select
        balance.month,
        {% for name in ['potential', 'energy', 'downtime', 'residual'] + running %}
            sum(balance.{{ name }}_mwh) as {{ name }}_mwh,
        {% endfor %}
        sum(months.revenue) as revenue,
        sum(ratings.rated_power_kw * (months.metered_up_h + months.down_h - months.lost_energy_unknown_h))
            as accounted_kwh
    from {{ ref('energy_balance') }} as balance
    inner join
        {{ ref('turbine_months') }} as months
        on balance.turbine = months.turbine and balance.month = months.month
    inner join ratings on balance.turbine = ratings.turbine and balance.month = ratings.month
    group by balance.month
),

-- A month's own row comes before the one for every year.
budgeted as (
    select
        actual.*,
        budget.energy_mwh as budget_mwh,
        budget.availability as budget_availability,
        least(actual.accounted_kwh / capacity.possible_kwh, 1) as coverage,
        budget_mwh * coverage as compared_mwh,
        compared_mwh / coalesce(budget_availability, 1) as gross_mwh
    from actual
    inner join capacity on actual.month = capacity.month
    inner join {{ ref('stg_budget') }} as budget
        on budget.month in (strftime(actual.month, '%Y-%m'), strftime(actual.month, '%m'))
    qualify row_number() over (partition by actual.month order by length(budget.month) desc) = 1
)

select
    month,
    budget_mwh,
    budget_availability,
    coverage,
    energy_mwh,
    revenue,
    energy_mwh - compared_mwh as gap_mwh,
    gap_mwh * revenue / nullif(greatest(energy_mwh, 0), 0) as gap_revenue,
    potential_mwh - gross_mwh as by_wind_mwh,
    gross_mwh - compared_mwh - coalesce(downtime_mwh, 0) as by_downtime_mwh,
    {% for name in running %}
        0 - {{ name }}_mwh as by_{{ name }}_mwh,
    {% endfor %}
    0 - residual_mwh as by_residual_mwh
from budgeted
