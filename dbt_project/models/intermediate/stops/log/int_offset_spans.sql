-- One row per turbine and span in which SCADA's clock is offset from the log's.
with offsets as (
    select * from {{ ref('stg_clock_offsets') }}
),

sources as (
    select
        source_no,
        turbine,
        min(first_at) as first_at,
        max(last_at + to_seconds(interval_s)) as last_at
    from {{ ref('stg_scada_blocks') }}
    where (select count(*) from offsets) > 0
    group by source_no, turbine
)

select
    dense_rank() over (order by offsets.finding) as offset_id,
    sources.turbine,
    greatest(sources.first_at, offsets.quarter) as started_at,
    least(sources.last_at, offsets.quarter + to_months(3)) as ended_at,
    offsets.offset_min,
    offsets.turbine is null as is_shared,
    offsets.finding,
    offsets.cure,
    offsets.file
from offsets
inner join sources
    on offsets.source_no = sources.source_no and sources.turbine = coalesce(offsets.turbine, sources.turbine)
where ended_at > started_at
