-- One row per turbine and unbroken span that an event log covers.
-- A turbine with no entry in one month's file had no stop that month, so a file that several turbines share covers
-- every turbine that its source's shared files name. A stop of the whole site covers its own time.
with files as (
    select * from {{ ref('stg_log_files') }}
),

shared_turbines as (
    select distinct
        source_no,
        turbine
    from files
    where is_shared
),

spans as (
    select
        turbine,
        started_at,
        ended_at
    from files
    where turbine is not null
    union
    select
        shared_turbines.turbine,
        files.started_at,
        files.ended_at
    from files
    inner join shared_turbines on files.source_no = shared_turbines.source_no
    where files.is_shared
    union
    select
        turbines.turbine,
        files.started_at,
        files.ended_at
    from files
    cross join {{ ref('stg_turbines') }} as turbines
    where files.covers_all_turbines
    union
    select
        turbine,
        started_at,
        ended_at
    from {{ ref('stg_events') }}
    where is_site_wide and is_stop
),

lasting as (
    select * from spans
    where ended_at > started_at
)

{{ merge_spans('lasting') }}
