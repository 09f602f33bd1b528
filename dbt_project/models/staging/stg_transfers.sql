-- One row per transfer and work order that it serves.
select
    transfers.turbine,
    transfers.time as moved_at,
    transfers.direction = 'drop_off' as is_drop_off,
    transfers.work_order,
    transfers.technicians,
    transfers.vessel,
    regexp_matches(coalesce(transfers.vessel, ''), settings.jack_up_pattern, 'i') as has_jack_up,
    coalesce(transfers.acknowledged, false) as is_acknowledged
from {{ source('raw', 'transfers') }} as transfers
cross join {{ source('raw', 'settings') }} as settings
