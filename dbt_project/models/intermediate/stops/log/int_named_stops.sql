-- One row per stop that SCADA shows and that a log which shows no downtime names: by its first stopping alarm from one
-- slot before the stop on.
{{ config(materialized='view_in_place') }}

with stops as (
    select * from {{ ref('int_scada_stops') }}
),

alarms as (
    select * from {{ ref('stg_events') }}
    where names_stop
)

-- An alarm belongs to the stop that it falls in, or else to the next.
select
    stops.turbine,
    stops.started_at,
    stops.ended_at,
    alarms.iec_category,
    alarms.row_id
from alarms
cross join {{ ref('int_slot_grid') }} as grid
asof inner join stops on alarms.turbine = stops.turbine and alarms.started_at < stops.ended_at
where alarms.started_at + to_seconds(grid.slot_s) >= stops.started_at
qualify row_number() over (partition by stops.turbine, stops.started_at order by alarms.started_at, alarms.row_id) = 1
