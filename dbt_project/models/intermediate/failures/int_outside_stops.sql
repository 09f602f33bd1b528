-- One row per forced outage that is no component's: the operator, the grid, the weather or a test began it, no other
-- row of it names a component, and nothing was repaired in it.
{{ config(materialized='view_in_place') }}

select
    stops.event_id,
    first_causes.assembly as cause
from {{ ref('int_explained_stops') }} as stops
inner join {{ ref('text_assemblies') }} as texts on stops.message = texts.wording
inner join {{ ref('stg_assemblies') }} as first_causes on texts.assembly = first_causes.assembly
left join {{ ref('stg_assemblies') }} as named on stops.assembly = named.assembly
where
    stops.forced_outage_h > 0 and not first_causes.is_component and not coalesce(named.is_component, false)
    and (stops.maintenance_type is distinct from 'corrective' or stops.visit_evidence = 'log')
