-- One row per capped slot, with its spell at one level.
-- A shallow cap on a turbine that is weak at all winds is only that weakness at rated power, and is left out.
with real_caps as (
    select capped.* from {{ ref('int_capped_slots') }} as capped
    anti join {{ ref('int_weak_spans') }} as weak
        on
            capped.turbine = weak.turbine and capped.slot between weak.first_slot and weak.last_slot
            and capped.evidence = 'power' and weak.is_loss and capped.cap_share >= weak.least_top_share
),

spells as (
    {{ in_spells('real_caps') }}
)

select * exclude (is_kept_on) from spells
