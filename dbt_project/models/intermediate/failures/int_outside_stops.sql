-- One row per forced outage that is no component's: the operator, the grid, the weather or a test began it, no other
-- row of it names a component, and nothing was repaired in it.
select
    events.event_id,
    first_causes.assembly as cause
from {{ ref('downtime_catalogue') }} as events
inner join {{ ref('int_text_assemblies') }} as texts on events.message = texts.wording
inner join {{ ref('int_assemblies') }} as first_causes on texts.assembly = first_causes.assembly
left join {{ ref('int_assemblies') }} as named on events.assembly = named.assembly
where
    events.forced_outage_h > 0 and not first_causes.is_component and not coalesce(named.is_component, false)
    and (events.maintenance_type is distinct from 'corrective' or events.visit_evidence = 'log')
