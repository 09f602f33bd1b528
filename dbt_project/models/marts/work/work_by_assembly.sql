-- One row per assembly with corrective tasks. It needs no downtime, so it also serves a bare logbook.
select
    coalesce(assembly, 'unassigned') as assembly,
    count(*) as tasks,
    count(distinct turbine) as turbines,
    sum(material_cost) as material_cost
from {{ ref('int_tasks') }}
where kind = 'corrective'
group by all
