-- One row per turbine and slot held by a cap whose level is not known. The evidence is:
-- `log`, for those three hours of a log row in which power falls clearly below the curve, or no curve can tell;
-- `farm_power`, where the farm's total is flat and most turbines are clearly below their curves, as under an export
-- limit.
{{ config(materialized='view_in_place') }}
{% set least_turbines = 3 %}
{% set flat_share = 0.004 %}

with bands as (
    select * from {{ ref('int_power_bands') }}
),

farm_floor as (
    select
        wind_bin_ms,
        avg(floor_share) as floor_share
    from bands
    group by wind_bin_ms
),

flat_triples as (
    select
        slot // 3 as triple,
        avg(producing_share / producing) as power_share,
        {{ wind_bin('avg(wind_speed_ms)') }} as wind_bin_ms
    from {{ ref('int_slot_totals') }}
    where producing >= {{ least_turbines }}
    group by triple
    having count(*) = 3 and max(producing_share) - min(producing_share) <= {{ flat_share }} * max(producing)
),

low_triples as (
    select flat_triples.triple from flat_triples
    inner join farm_floor on flat_triples.wind_bin_ms = farm_floor.wind_bin_ms
    where flat_triples.power_share < farm_floor.floor_share
    qualify count(*) over (order by flat_triples.triple range between 1 preceding and 1 following) > 1
),

suspected as (
    select
        turbine,
        slot,
        'log' as evidence
    from {{ ref('int_logged_caps') }}
    union all
    select
        turbines.turbine,
        cast(3 * low_triples.triple + unnest([0, 1, 2]) as integer) as slot,
        'farm_power' as evidence
    from low_triples
    cross join {{ ref('int_machines') }} as turbines
),

judged as (
    select
        suspected.*,
        suspected.slot // ({{ block_s() }} // least(grid.slot_s, {{ block_s() }})) as block,
        coalesce(slots.power_share < bands.floor_share, suspected.evidence = 'log') as is_low
    from suspected
    inner join {{ ref('int_machine_slots') }} as slots
        on suspected.turbine = slots.turbine and suspected.slot = slots.slot
    left join bands on slots.turbine = bands.turbine and {{ wind_bin('slots.wind_speed_ms') }} = bands.wind_bin_ms
    cross join {{ ref('int_slot_grid') }} as grid
    where slots.power_share > {{ var('idle_share') }}
)

select
    turbine,
    slot,
    evidence
from judged
window
    own_block as (partition by evidence, turbine, block),
    all_turbines as (partition by evidence, slot)
qualify
    case evidence
        when 'log' then count_if(is_low) over own_block >= least(2, count(*) over own_block)
        else count_if(is_low) over all_turbines > count(*) over all_turbines / 2 and bool_or(is_low) over own_block
    end
