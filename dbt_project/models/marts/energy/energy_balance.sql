-- One row per turbine and month with power readings: the waterfall from potential to produced energy.
-- While a turbine runs free, its potential is what its curve gives. The residual is that less what it made: no loss
-- explains it. In any other slot its potential is what it made and what it lost.
{% set losses = ['downtime'] + running_losses() %}

with lost as (
    select
        turbine,
        month,
        {% for loss in losses %}
            sum(lost_energy_mwh) filter (where loss = '{{ loss }}') as {{ loss }}_mwh,
        {% endfor %}
        coalesce(sum(lost_energy_mwh), 0) as lost_mwh
    from {{ ref('energy_losses') }}
    group by turbine, month
),

unexplained as (
    select
        turbine,
        month,
        sum(residual_mwh) as residual_mwh
    from {{ ref('int_daily_energy') }}
    group by turbine, month
),

balance as (
    select
        lost.*,
        months.energy_mwh,
        unexplained.residual_mwh
    from {{ ref('turbine_months') }} as months
    inner join lost on months.turbine = lost.turbine and months.month = lost.month
    left join unexplained on months.turbine = unexplained.turbine and months.month = unexplained.month
    where months.energy_mwh is not null
)

select
    turbine,
    month,
    energy_mwh + lost_mwh + coalesce(residual_mwh, 0) as potential_mwh,
    {% for loss in losses %}
        {{ loss }}_mwh,
    {% endfor %}
    residual_mwh,
    energy_mwh
from balance
