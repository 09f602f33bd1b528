-- One row: the grid on which turbines are compared.
-- A slot is as long as the longest SCADA interval, 10 minutes at least.
with phases as (
    select
        interval_s,
        cast(epoch(started_at) as bigint) % interval_s as phase_s,
        count(*) as readings
    from {{ ref('stg_scada') }}
    where interval_s >= 600
    group by all
)

select
    coalesce(max(interval_s), 600) as slot_s,
    coalesce(first(phase_s order by interval_s desc, readings desc, phase_s asc), 0) as origin_s
from phases
