-- One row per inspection, with its component spelt as in the settings where they name it.
select
    inspections.turbine,
    coalesce(components.component, inspections.component) as component,
    inspections.time as inspected_at,
    inspections.finding,
    inspections.degradation,
    inspections.crack_mm,
    inspections.fault_confirmed,
    files.file,
    inspections.line
from {{ source('raw', 'inspections') }} as inspections
inner join {{ source('raw', 'inspections_files') }} as files on inspections.file_no = files.file_no
left join {{ source('raw', 'components') }} as components
    on {{ squash('inspections.component') }} = {{ squash('components.component') }}
