-- One row per local day of observed time, for the whole farm. The revenue is the meter's, where that covers the time.
with days as (
    select
        turbines.day,
        {% for column in ['observed_h', 'down_h', 'energy_mwh', 'revenue', 'lost_energy_unknown_h', 'budget_mwh'] %}
            sum(turbines.{{ column }}) as {{ column }},
        {% endfor %}
        {% for column in ['lost_energy_mwh', 'lost_revenue'] %}
            sum(turbines.{{ column }}) filter (where turbines.down_h > 0) as {{ column }},
        {% endfor %}
        sum(turbines.measured_h - turbines.lost_energy_unknown_h) filter (where turbines.measured_h > 0) as accounted_h
    from {{ ref('turbine_days') }} as turbines
    where turbines.observed_h > 0
    group by turbines.day
)

select
    days.* replace (
        coalesce(coalesce(days.revenue, 0) - meter.turbine_revenue + meter.revenue, days.revenue) as revenue
    )
from days
left join {{ ref('meter_days') }} as meter on days.day = meter.day
