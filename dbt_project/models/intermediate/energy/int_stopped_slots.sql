-- One row per stopped segment and slot that it touches. The slots of the run-up after a stop have no stopped seconds.
with stops as (
    select segments.* replace (machines.machine as turbine) from {{ ref('int_segments') }} as segments
    {{ join_machine('segments.turbine', 'segments.started_at') }}
    where segments.evidence is not null
),

touched as (
    select
        stops.turbine,
        stops.started_at,
        stops.ended_at,
        cast(unnest(generate_series(
            {{ slot_of('stops.started_at') }},
            {{ slot_of('stops.ended_at + to_seconds(settings.run_up_s - 1)') }}
        )) as integer) as slot
    from stops
    cross join {{ ref('int_slot_grid') }} as grid
    cross join {{ ref('stg_settings') }} as settings
),

timed as (
    select
        touched.turbine,
        touched.started_at as segment_at,
        touched.slot,
        greatest({{ seconds_in_slot('touched') }}, 0) as stopped_s
    from touched
    cross join {{ ref('int_slot_grid') }} as grid
),

stopped as (
    select * from timed
    where stopped_s > 0
)

select * from stopped
union all
select
    timed.turbine,
    max(timed.segment_at) as segment_at,
    timed.slot,
    0 as stopped_s
from timed
anti join stopped on timed.turbine = stopped.turbine and timed.slot = stopped.slot
where timed.stopped_s = 0
group by timed.turbine, timed.slot
