-- One row per rule that gives a text an assembly. The user's come first, then an assembly's own name, then the bundled
-- ones, and last a text that holds an assembly's name of several words.
select
    1 as tier,
    rule_no,
    assembly,
    pattern,
    'farm.yml: ' || pattern as rule
from {{ source('raw', 'assembly_rules') }}
union all
select
    2 as tier,
    0 as rule_no,
    assembly,
    '^' || replace(assembly, '_', ' ?') || '$' as pattern,
    'its own name' as rule
from {{ ref('assemblies') }}
union all
select
    3 as tier,
    rule_no,
    assembly,
    pattern,
    'bundled rule ' || rule_no || ' (model-labelled)' as rule
from {{ ref('assembly_rules') }}
union all
select
    4 as tier,
    -length(assembly) as rule_no,
    assembly,
    '\b' || replace(assembly, '_', ' ') || '\b' as pattern,
    'its own name' as rule
from {{ ref('assemblies') }}
where contains(assembly, '_')
