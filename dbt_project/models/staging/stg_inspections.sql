-- One row per inspection of a component.
select
    inspections.turbine,
    inspections.component,
    inspections.time as inspected_at,
    inspections.finding,
    inspections.degradation,
    inspections.crack_mm,
    inspections.fault_confirmed,
    files.file,
    inspections.line
from {{ source('raw', 'inspections') }} as inspections
inner join {{ source('raw', 'inspections_files') }} as files on inspections.file_no = files.file_no
