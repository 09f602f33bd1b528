-- The digests of each day's stops, with those of its caps, its ice and its prices.
select * from {{ ref('int_stop_digests') }}
union all
{{ slot_digests('caps', ref('int_capped_slots'), 'turbine, slot') }}
union all
{{ slot_digests('ice', ref('int_iced_slots'), 'turbine, slot') }}
union all
{{ slot_digests('prices', ref('int_slot_prices'), 'slot, round(price_per_mwh, 6)') }}
