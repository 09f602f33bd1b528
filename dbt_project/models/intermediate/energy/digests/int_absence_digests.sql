-- The digests of each day's stops, with those of all the slots in which a turbine is no reference.
select * from {{ ref('int_stop_digests') }}
union all
{{ slot_digests('absences', ref('int_absent_slots'), 'turbine, slot') }}
