-- One row per stretch of a stop that rests on readings which a dead logger would give too, with no log to confirm it.
{{ config(materialized='view_in_place') }}

with stops as (
    select * from {{ ref('int_scada_stops') }}
    where is_frozen
),

inferred as (
    select * from {{ ref('int_segments') }}
    where evidence = 'inferred' and reallocated_to is null
)

select
    'unconfirmed_stop' as kind,
    inferred.turbine,
    inferred.started_at,
    inferred.ended_at,
    cast(stops.started_at as text) as shared_by,
    'It makes no power for ' || {{ hours_text('stops.started_at', 'stops.ended_at') }}
    || ' while others produce, but its wind reading is stuck too, as a dead logger''s is; it counts as a stop.'
        as finding,
    inferred.started_at as maybe_up_from,
    inferred.ended_at as maybe_up_to
from inferred
asof inner join stops on inferred.turbine = stops.turbine and inferred.started_at >= stops.started_at
where inferred.started_at < stops.ended_at
