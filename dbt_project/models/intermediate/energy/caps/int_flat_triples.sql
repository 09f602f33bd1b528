-- One row per turbine and three slots in a row in which its power was flat, and neither nothing nor rated.
-- A cap looks like that, and so does a steady breeze. Slots of over an hour show neither.
{{ by_period('int_scada_digests') }}
{% set flat_share = 0.012 %}

select
    turbine,
    slot // 3 as triple,
    min(period) as period,
    avg(power_share) as power_share,
    max(power_share) - min(power_share) as spread,
    avg(wind_speed_ms) as wind_speed_ms
from {{ ref('int_machine_slots') }}
where
    power_share between {{ var('lowest_cap_share') }} and {{ var('highest_cap_share') }}
    and period >= {{ first_period() }}
    and (select grid.slot_s <= 3600 from {{ ref('int_slot_grid') }} as grid)
group by turbine, triple
having count(*) = 3 and spread <= {{ flat_share }}
