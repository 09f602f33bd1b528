-- One row per turbine and unbroken stretch of flat power that lies clearly below its curve, or, where it has no curve,
-- far below the other turbines.
-- Half an hour of that may be chance, unless it is dead flat or comes again within a day. Flat power that also lies
-- clearly above the curve is a frozen reading.
{% set others_share = 0.6 %}
{% set dead_flat_share = 0.001 %}

with judged as (
    select
        flat.*,
        coalesce(
            flat.power_share < bands.floor_share,
            coalesce(flat.wind_speed_ms is null or bands.turbine is not null, false)
            and flat.power_share + {{ var('cap_tolerance_share') }}
            < {{ others_share }} * (farm.producing_share - flat.power_share) / nullif(farm.producing - 1, 0)
        ) as is_low,
        flat.power_share > bands.ceiling_share and flat.spread = 0 as is_impossible
    from {{ ref('int_flat_triples') }} as flat
    left join {{ ref('int_power_bands') }} as bands
        on flat.turbine = bands.turbine and {{ wind_bin('flat.wind_speed_ms') }} = bands.wind_bin_ms
    inner join {{ ref('int_slot_totals') }} as farm on 3 * flat.triple + 1 = farm.slot
),

stepped as (
    select
        judged.*,
        abs(judged.power_share - lag(judged.power_share) over in_order)
        <= {{ var('cap_tolerance_share') }} / 2 as is_level,
        judged.triple - lag(judged.triple) over in_order as step
    from judged
    anti join {{ ref('int_stopped_seconds') }} as stopped
        on judged.turbine = stopped.turbine and judged.triple = stopped.slot // 3
    where judged.is_low or judged.is_impossible
    window in_order as (partition by judged.turbine order by judged.triple)
),

numbered as (
    select
        stepped.*,
        {{ run_number('stepped.is_level and 3 * stepped.step * grid.slot_s <= 86400') }} as spell,
        {{ run_number('stepped.is_level and stepped.step = 1') }} as stretch
    from stepped
    cross join {{ ref('int_slot_grid') }} as grid
    window in_order as (partition by stepped.turbine order by stepped.triple)
),

believed as (
    select * from numbered
    window in_spell as (partition by turbine, spell)
    qualify
        (count(*) over in_spell > 1 or spread <= {{ dead_flat_share }})
        and coalesce(count_if(is_impossible) over in_spell, 0) < 0.1 * count(*) over in_spell
)

select
    turbine,
    3 * min(triple) as first_slot,
    3 * max(triple) + 2 as last_slot,
    avg(power_share) as cap_share
from believed
where is_low
group by turbine, stretch
