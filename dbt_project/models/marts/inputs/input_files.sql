-- One row per input file: how it was read, and what became of its rows.
select
    source,
    file,
    rows_read,
    rows_kept,
    rows_duplicate,
    rows_set_aside,
    cells_emptied,
    timezone,
    encoding,
    column_map
from {{ ref('stg_input_files') }}
