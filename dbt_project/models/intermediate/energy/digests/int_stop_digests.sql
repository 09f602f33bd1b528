-- Up to three rows per day: the digests of its SCADA, of its stops and of its weather.
select
    'scada' as subject,
    *
from {{ ref('int_scada_digests') }}
union all
{{ slot_digests('stops', ref('int_stopped_seconds'), 'turbine, slot, stopped_s') }}
union all
select
    'weather' as subject,
    date_trunc('day', hour_at) as day,
    bit_xor(hash(hash(hour_at, {{ wind_bin('wind_speed_ms') }}))) as digest
from {{ ref('stg_weather') }}
group by all
