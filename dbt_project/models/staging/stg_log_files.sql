-- One row per log file and turbine that it names, with the period that the file covers.
with named as (
    select
        file_no,
        turbine,
        min(started_at) as first_at,
        max(coalesce(ended_at, started_at)) as last_at
    from {{ source('raw', 'events_rows') }}
    where fault is null or fault in ('duplicate', 'superseded', 'no_end', 'outside_period')
    group by file_no, turbine
)

select
    files.source_no,
    files.file_no,
    coalesce(named.turbine, files.turbine) as turbine,
    coalesce(files.period_start, min(named.first_at) over whole_file) as started_at,
    coalesce(files.period_end, max(named.last_at) over whole_file) as ended_at,
    count(named.turbine) over whole_file > 1 as is_shared,
    files.covers_all_turbines
from {{ source('raw', 'events_files') }} as files
left join named on files.file_no = named.file_no
window whole_file as (partition by files.file_no)
