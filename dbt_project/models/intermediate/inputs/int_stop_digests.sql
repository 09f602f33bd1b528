-- Up to three rows per day: the digests of its SCADA, of its stops and of its weather.
select
    'scada' as subject,
    *
from {{ ref('int_scada_digests') }}
union all
select
    'stops' as subject,
    date_trunc('day', {{ slot_start('stopped.slot') }}) as day,
    bit_xor(hash(hash(stopped.turbine, stopped.slot, stopped.stopped_s))) as digest
from {{ ref('int_stopped_seconds') }} as stopped
cross join {{ ref('int_slot_grid') }} as grid
group by all
union all
select
    'weather' as subject,
    date_trunc('day', hour_at) as day,
    bit_xor(hash(hash(hour_at, {{ wind_bin('wind_speed_ms') }}))) as digest
from {{ ref('stg_weather') }}
group by all
