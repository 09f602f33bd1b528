-- One row per capped slot that the site's `permitted_caps` cover. A control holds its level only roughly.
{{ config(materialized='view_in_place') }}
{% set least_share_of_level = 0.9 %}

with capped as (
    select
        spells.turbine,
        spells.slot,
        machines.turbine as named,
        spells.cap_share * machines.rated_power_kw as cap_kw,
        {{ to_local(slot_start('spells.slot'), 'settings.timezone') }} as local_time,
        hour(local_time) + minute(local_time) / 60 as local_hour
    from {{ ref('int_cap_spells') }} as spells
    inner join {{ ref('stg_machines') }} as machines on spells.turbine = machines.machine
    cross join {{ ref('int_slot_grid') }} as grid
    cross join {{ ref('stg_settings') }} as settings
    where exists (select 1 from {{ ref('stg_permitted_caps') }})
)

select distinct
    capped.turbine,
    capped.slot
from capped
inner join {{ ref('stg_permitted_caps') }} as caps on capped.named = caps.turbine
where
    if(
        caps.from_hour < caps.to_hour,
        capped.local_hour >= caps.from_hour and capped.local_hour < caps.to_hour,
        capped.local_hour >= caps.from_hour or capped.local_hour < caps.to_hour
    )
    and coalesce(list_contains(caps.months, month(capped.local_time)), true)
    and coalesce(cast(capped.local_time as date) >= caps.first_day, true)
    and coalesce(cast(capped.local_time as date) <= caps.last_day, true)
    and coalesce(capped.cap_kw >= {{ least_share_of_level }} * caps.down_to_kw, true)
