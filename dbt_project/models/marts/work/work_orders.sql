-- One row per task of a work order, with its kind and its assembly.
select
    turbine,
    work_order,
    task_type,
    kind as maintenance_type,
    procedure,
    description,
    assembly,
    assembly_from,
    assembly_rule,
    has_several_assemblies,
    opened_at,
    closed_at,
    material_cost,
    file,
    line,
    due_by,
    not_before,
    planned_h,
    is_mandatory,
    is_open
from {{ ref('int_tasks') }}
