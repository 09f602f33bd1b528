-- One row per turbine and slot in which its power stood at a set-point below rated.
-- A turbine's set-point is ignored for a period if it only tracks the power there, or if the turbine exceeds it.
{{ by_period('int_scada_digests') }}
{% set least_slots = 200 %}
{% set tracking_lowered_part = 0.8 %}
{% set tracking_distinct_part = 0.1 %}
{% set exceeded_by_share = 0.1 %}
{% set exceeded_part = 0.2 %}

with given as not materialized (
    select
        *,
        setpoint_share between {{ var('lowest_cap_share') }} and {{ var('highest_cap_share') }} as is_lowered
    from {{ ref('int_machine_slots') }}
    where
        setpoint_share is not null and period >= {{ first_period() }}
        and power_share >= {{ var('lowest_cap_share') }} / 2
        and power_share <= {{ var('highest_cap_share') }} + {{ var('cap_tolerance_share') }}
),

counted as (
    select
        turbine,
        period,
        count(*) as slots,
        count_if(is_lowered) as lowered,
        count_if(is_lowered and power_share > setpoint_share + {{ exceeded_by_share }}) as exceeded,
        approx_count_distinct(setpoint_share) as levels
    from given
    group by turbine, period
),

ignored as (
    select
        turbine,
        period,
        lowered > {{ tracking_lowered_part }} * slots and levels > {{ tracking_distinct_part }} * slots as only_tracks,
        exceeded > {{ exceeded_part }} * lowered as is_exceeded
    from counted
    where lowered >= {{ least_slots }} and (only_tracks or is_exceeded)
)

select
    given.turbine,
    given.slot,
    given.period,
    given.setpoint_share as cap_share
from given
anti join ignored on given.turbine = ignored.turbine and given.period = ignored.period
where given.is_lowered and {{ is_at_cap('given.power_share', 'given.setpoint_share') }}
