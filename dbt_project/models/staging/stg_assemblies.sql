-- One row per assembly: the taxonomy's, and those that the user's rules add.
select
    assembly,
    subsystem,
    subsystem <> 'not_a_component' as is_component
from {{ ref('assemblies') }}
union all
select
    added.assembly,
    min(added.subsystem) as subsystem,
    min(added.subsystem) <> 'not_a_component' as is_component
from {{ source('raw', 'assembly_rules') }} as added
anti join {{ ref('assemblies') }} as known on added.assembly = known.assembly
group by added.assembly
