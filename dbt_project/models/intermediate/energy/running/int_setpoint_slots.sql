-- One row per turbine and slot in which its power stood at a set-point below rated.
-- Some controllers write a set-point that only follows the power, and some files one that the turbine does not obey.
-- In a period that shows either, it is not heard.
{{ by_period('int_scada_digests') }}
{% set least_slots = 200 %}

with given as not materialized (
    select
        *,
        setpoint_share between {{ lowest_cap() }} and {{ highest_cap() }} as is_lowered
    from {{ ref('int_slots') }}
    where
        setpoint_share is not null and period >= {{ first_period() }}
        and power_share between {{ lowest_cap() }} / 2 and {{ highest_cap() }} + {{ cap_tolerance() }}
),

unheard as (
    select
        turbine,
        period
    from given
    group by turbine, period
    having
        count_if(is_lowered) >= {{ least_slots }} and (
            count_if(is_lowered) > 0.8 * count(*) and approx_count_distinct(setpoint_share) > 0.1 * count(*)
            or count_if(is_lowered and power_share > setpoint_share + 0.1) > 0.2 * count_if(is_lowered)
        )
)

select
    given.turbine,
    given.slot,
    given.period,
    given.setpoint_share as cap_share
from given
anti join unheard on given.turbine = unheard.turbine and given.period = unheard.period
where given.is_lowered and {{ is_at_cap('given.power_share', 'given.setpoint_share') }}
