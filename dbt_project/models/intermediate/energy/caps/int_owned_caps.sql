-- One row per capped slot, with whose cap it is.
-- A permitted cap is curtailment. Otherwise a log row says whose a cap is.
-- Failing that it is curtailment if most of the producing turbines share it or have a lowered set-point, judged in
-- the slots with most wind to spare, where all would show it.
-- A lone turbine's set-point is taken to come from outside.
with capped as (
    select
        spells.*,
        permitted.slot is not null as is_permitted,
        logged.stated_loss,
        logged.row_id,
        greatest(count(*) over (partition by spells.slot), if(spells.evidence = 'setpoint', farm.told_to_hold, 0))
        > greatest(farm.producing / 2, 1)
        or (farm.metered = 1 and spells.evidence = 'setpoint') as is_shared,
        bands.usual_share - spells.power_share as spare_share
    from {{ ref('int_cap_spells') }} as spells
    inner join {{ ref('int_slot_totals') }} as farm on spells.slot = farm.slot
    left join {{ ref('int_logged_caps') }} as logged on spells.turbine = logged.turbine and spells.slot = logged.slot
    left join {{ ref('int_permitted_slots') }} as permitted
        on spells.turbine = permitted.turbine and spells.slot = permitted.slot
    left join {{ ref('int_power_bands') }} as bands
        on spells.turbine = bands.turbine and {{ wind_bin('spells.wind_speed_ms') }} = bands.wind_bin_ms
)

select
    * exclude (spell, is_shared, is_permitted, stated_loss),
    coalesce(
        if(is_permitted, 'curtailment', null),
        stated_loss,
        case
            when count(stated_loss) over in_spell >= count(*) over in_spell / 2 then min(stated_loss) over in_spell
            when sum(if(is_shared, 1, -1) * greatest(spare_share, 0.01)) over in_spell > 0 then 'curtailment'
            else 'derating'
        end
    ) as loss
from capped
window in_spell as (partition by turbine, spell)
