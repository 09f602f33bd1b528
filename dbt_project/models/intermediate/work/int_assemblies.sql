-- One row per assembly: the taxonomy's, and those that the user's rules add.
{{ config(materialized='view') }}

select
    assembly,
    subsystem,
    subsystem <> 'not_a_component' as is_component
from {{ ref('assemblies') }}
union all
select
    own.assembly,
    min(own.subsystem) as subsystem,
    min(own.subsystem) <> 'not_a_component' as is_component
from {{ source('raw', 'assembly_rules') }} as own
anti join {{ ref('assemblies') }} as known on own.assembly = known.assembly
group by own.assembly
