-- One row per turbine and slot with a power reading and with no stop, no cap and no ice. It may be weak.
{{ config(materialized='view_in_place') }}

select unheld.* from {{ unheld_slots() }} as unheld
anti join {{ ref('int_iced_slots') }} as iced on unheld.turbine = iced.turbine and unheld.slot = iced.slot
