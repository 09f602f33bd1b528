-- The rows of `int_slot_sums` from which a turbine's curve is learnt: those of days on which it kept to it.
{{ config(materialized='view_in_place') }}

select sums.* from {{ ref('int_slot_sums') }} as sums
anti join {{ ref('int_weak_days') }} as weak on sums.turbine = weak.turbine and sums.day = weak.day
