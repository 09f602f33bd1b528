-- One row per turbine: the smallest lasting shortfall that stands out from its own scatter, and whether ice would.
-- The first is null with too few days on which the turbine has wind readings and another turbine to compare with.
-- Ice needs the temperature and, if it ever freezes, a curve from mild weather.
with compared as (
    select
        turbine,
        count(*) as compared_days,
        any_value(smallest_shortfall) as smallest_shortfall
    from {{ ref('int_compared_days') }}
    group by turbine
),

cold as (
    select
        turbine,
        sum(cold_h) as cold_h
    from {{ ref('int_daily_energy') }}
    group by turbine
)

select
    turbines.turbine,
    coalesce(compared.compared_days, 0) as compared_days,
    compared.smallest_shortfall,
    cold.cold_h,
    coalesce(cold.cold_h >= {{ var('least_cold_h') }}, false) as freezes,
    cold.cold_h is not null
    and (not freezes or turbines.turbine in (select curves.turbine from {{ ref('int_mild_curves') }} as curves))
        as shows_ice
from {{ ref('stg_turbines') }} as turbines
left join compared on turbines.turbine = compared.turbine
left join cold on turbines.turbine = cold.turbine
