-- One row: the grid on which turbines are compared.
-- A slot is as long as the longest SCADA interval, 10 minutes at least. If regular, each reading is one slot.
with phases as (
    select
        interval_s,
        cast(epoch(started_at) as bigint) % interval_s as phase_s,
        count(*) as readings
    from {{ ref('stg_scada') }}
    group by all
)

select
    greatest(max(interval_s), 600) as slot_s,
    coalesce(first(if(interval_s >= 600, phase_s, 0) order by interval_s desc, readings desc, phase_s asc), 0)
        as origin_s,
    count(*) = 1 and max(interval_s) >= 600 as is_regular
from phases
