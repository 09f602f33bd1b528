-- One row per log file and turbine that it names, with the period that the file covers.
-- An alarm may be cleared months after the export's last entry. Such an end does not stretch the period, unless it is
-- that of a stop after which the turbine logged neither a restart nor another day's fault.

with entries as (
    select
        source_no,
        file_no,
        turbine,
        started_at,
        coalesce(ended_at, started_at) as last_at,
        {{ is_stop() }} as stops,
        is_restart or (stops and not {{ is_scheduled() }}) as shows_life
    from {{ source('raw', 'events_rows') }}
    where fault is null or fault in ('duplicate', 'superseded', 'outside_period')
),

exports as (
    select
        source_no,
        arg_max(last_at, [epoch(started_at), -epoch(last_at)]) + to_days({{ var('late_end_days') }}) as credible_to
    from entries
    group by source_no
),

lives as (
    select
        turbine,
        max(started_at) as last_life_at
    from entries
    where shows_life
    group by turbine
),

named as (
    select
        entries.file_no,
        entries.turbine,
        min(entries.started_at) as first_at,
        max(case
            when entries.last_at <= exports.credible_to then entries.last_at
            when not entries.stops or lives.last_life_at > entries.started_at + to_days(1) then entries.started_at
            else entries.last_at
        end) as last_at
    from entries
    inner join exports on entries.source_no = exports.source_no
    left join lives on entries.turbine = lives.turbine
    group by entries.file_no, entries.turbine
)

select
    files.source_no,
    files.file_no,
    nullif(coalesce(named.turbine, files.turbine), '*') as turbine,
    coalesce(files.period_start, min(named.first_at) over whole_file) as started_at,
    coalesce(files.period_end, max(named.last_at) over whole_file) as ended_at,
    count(nullif(named.turbine, '*')) over whole_file > 1 as is_shared,
    files.covers_all_turbines
from {{ source('raw', 'events_files') }} as files
left join named on files.file_no = named.file_no
where files.shows_downtime
window whole_file as (partition by files.file_no)
