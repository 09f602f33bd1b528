-- One row per change that the site lists, and turbine that it is about.
select
    changes.name,
    turbines.turbine,
    changes.started_at,
    changes.ended_at,
    changes.assembly as assembly_text,
    files.file,
    changes.line
from {{ source('raw', 'changes') }} as changes
inner join {{ source('raw', 'changes_files') }} as files on changes.file_no = files.file_no
inner join {{ ref('stg_turbines') }} as turbines on changes.turbine in (turbines.turbine, '*')
