-- One row per turbine, month and kind of loss. With no power readings, its running losses are unknown.
-- A farm that never freezes has no rows for icing.
with running as (
    select
        turbine,
        month,
        loss,
        sum(lost_energy_mwh) as lost_energy_mwh,
        sum(lost_revenue) as lost_revenue,
        sum(lost_energy_unknown_h) as lost_energy_unknown_h
    from {{ ref('int_running_days') }}
    group by turbine, month, loss
),

listed as (
    select unnest({{ running_losses() }}) as loss
),

kinds as (
    select
        months.turbine,
        months.month,
        months.observed_h - months.down_h as up_h,
        months.metered_up_h,
        listed.loss,
        months.metered_up_h is not null and {{ can_be_seen('listed.loss') }} as is_seen
    from {{ ref('turbine_months') }} as months
    inner join {{ ref('shortfall_limits') }} as limits on months.turbine = limits.turbine
    cross join listed
    where listed.loss <> 'icing' or (select bool_or(farm.freezes) from {{ ref('shortfall_limits') }} as farm)
)

select
    turbine,
    month,
    'downtime' as loss,
    lost_energy_mwh,
    lost_revenue,
    lost_energy_unknown_h
from {{ ref('turbine_months') }}
union all by name
select
    kinds.turbine,
    kinds.month,
    kinds.loss,
    {% for column in ['lost_energy_mwh', 'lost_revenue'] %}
        if(running.loss is null and kinds.is_seen, 0, running.{{ column }}) as {{ column }},
    {% endfor %}
    round(greatest(kinds.up_h - if(kinds.is_seen, kinds.metered_up_h, 0), 0), 6)
    + coalesce(running.lost_energy_unknown_h, 0) as lost_energy_unknown_h
from kinds
left join running on kinds.turbine = running.turbine and kinds.month = running.month and kinds.loss = running.loss
