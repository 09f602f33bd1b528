-- One row per turbine, three hours and file (or part of those), summing up its readings.
select
    blocks.*,
    files.source_no,
    files.shows_downtime
from {{ source('raw', 'scada_blocks') }} as blocks
inner join {{ source('raw', 'scada_files') }} as files on blocks.file_no = files.file_no
