-- One row per run of months in which the meter and the turbines are further apart than cables and transformers explain,
-- or than in their first months. In a month of little wind the farm's own use would weigh too much to tell.
{{ config(materialized='view_in_place') }}
{% set least_loss, most_loss, most_drift = -0.005, 0.08, 0.02 %}
{% set first_months = 3 %}
{% set least_full_load_h = 24 %}

with months as (
    select
        days.month,
        sum(days.compared_h) as compared_h,
        sum(days.turbine_energy_mwh) as turbine_mwh,
        sum(days.electrical_loss_mwh) as loss_mwh,
        loss_mwh / turbine_mwh as loss,
        row_number() over (order by days.month) as place
    from {{ ref('int_meter_days') }} as days
    group by days.month
    having turbine_mwh >= (
        select {{ least_full_load_h }} * sum(machines.rated_power_kw) / 1000 from {{ ref('stg_machines') }} as machines
        where machines.is_last
    )
),

judged as (
    select
        *,
        median(loss) filter (where place <= {{ first_months }}) over () as first_loss,
        abs(loss - first_loss) > {{ most_drift }} as has_drifted
    from months
),

apart as (
    select
        *,
        place - row_number() over (order by place) as run
    from judged
    where has_drifted or loss not between {{ least_loss }} and {{ most_loss }}
)

select
    'meter_drift' as kind,
    min(calendar.started_at) as started_at,
    max(calendar.ended_at) as ended_at,
    sum(apart.compared_h) as hours,
    printf(
        'From %s to %s the meter reads %.1f%% %s than the turbines%s.',
        strftime(min(apart.month), '%B %Y'), strftime(max(apart.month), '%B %Y'),
        abs(100 * sum(apart.loss_mwh) / sum(apart.turbine_mwh)), if(sum(apart.loss_mwh) < 0, 'more', 'less'),
        if(
            bool_or(apart.has_drifted),
            printf('; in their first months the loss between them was %.1f%%', 100 * any_value(apart.first_loss)),
            ', which no electrical loss explains'
        )
    ) as finding
from apart
inner join {{ ref('int_months') }} as calendar on apart.month = calendar.month
group by apart.run
