-- One row: the grid on which turbines are compared.
-- A slot is as long as the longest SCADA interval, 10 minutes at least. If regular, each reading is one slot.
-- Of a long record every few slots serve to fit the neighbours' lines: 20,000 fix a line as well as all would.
{% set fitted_slots = 20000 %}

with blocks as (
    select * from {{ ref('stg_scada_blocks') }}
    where shows_downtime
),

phases as (
    select
        interval_s,
        cast(epoch(first_at) as bigint) % interval_s as phase_s,
        interval_s >= {{ var('shortest_slot_s') }} as fills_slot,
        sum(readings) as readings,
        bool_and(is_in_step) as is_in_step
    from blocks
    group by all
),

grid as (
    select
        greatest(max(interval_s), {{ var('shortest_slot_s') }}) as slot_s,
        coalesce(first(if(fills_slot, phase_s, 0) order by interval_s desc, readings desc, phase_s asc), 0)
            as origin_s,
        count(*) = 1 and bool_or(fills_slot) and bool_and(is_in_step) as is_regular
    from phases
),

record as (
    select count(distinct block) * {{ block_s() }} as length_s from blocks
)

select
    grid.*,
    cast(greatest(record.length_s // grid.slot_s // {{ fitted_slots }}, 1) as integer) as fit_every
from grid
cross join record
