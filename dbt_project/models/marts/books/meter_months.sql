-- One row per month that the meter covers.
select
    days.month,
    {% for column in ['turbine_energy_mwh', 'meter_energy_mwh', 'electrical_loss_mwh', 'exported_mwh', 'revenue'] %}
        sum(days.{{ column }}) as {{ column }},
    {% endfor %}
    sum(days.compared_h) / {{ hours('months.started_at', 'months.ended_at') }} as coverage
from {{ ref('int_meter_days') }} as days
inner join {{ ref('int_months') }} as months on days.month = months.month
group by days.month, months.started_at, months.ended_at
