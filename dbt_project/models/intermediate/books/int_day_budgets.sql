-- One row per turbine and day of a balanced month that has a budget, with its `share` of that: its rating times the
-- hours whose energy is accounted for, of all that the month could have. A month's own budget comes before the one for
-- every year. A budget has no money, so it is valued at the month's mean price.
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

budgets as (
    select
        ratings.month,
        sum(ratings.possible_kwh) as possible_kwh,
        budget.energy_mwh,
        budget.availability
    from ratings
    inner join {{ ref('stg_budget') }} as budget
        on budget.month in (strftime(ratings.month, '%Y-%m'), strftime(ratings.month, '%m'))
    group by ratings.month, budget.month, budget.energy_mwh, budget.availability
    qualify row_number() over (partition by ratings.month order by length(budget.month) desc) = 1
)

select
    days.turbine,
    days.day,
    days.month,
    budgets.energy_mwh as month_budget_mwh,
    budgets.availability as budget_availability,
    ratings.rated_power_kw * days.accounted_h
    / greatest(budgets.possible_kwh, sum(ratings.rated_power_kw * days.accounted_h) over in_month) as share,
    coalesce(
        sum(days.revenue) over in_month / nullif(greatest(sum(days.energy_mwh) over in_month, 0), 0),
        sum(days.lost_revenue) over in_month / nullif(sum(days.lost_energy_mwh) over in_month, 0)
    ) as price_per_mwh
from {{ ref('int_turbine_days') }} as days
inner join ratings on days.turbine = ratings.turbine and days.month = ratings.month
inner join budgets on days.month = budgets.month
where days.is_balanced
window in_month as (partition by days.month)
