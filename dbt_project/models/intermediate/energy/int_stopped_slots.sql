-- One row per stopped segment and slot that it touches.
with touched as (
    select
        segments.turbine,
        segments.started_at,
        segments.ended_at,
        unnest(generate_series(
            {{ slot_of('segments.started_at') }}, {{ slot_of('segments.ended_at - to_seconds(1)') }}
        )) as slot
    from {{ ref('int_segments') }} as segments
    cross join {{ ref('int_slot_grid') }} as grid
    where segments.evidence is not null
)

select
    touched.turbine,
    touched.started_at as segment_at,
    cast(touched.slot as integer) as slot,
    date_diff(
        'second',
        greatest(touched.started_at, {{ slot_start('touched.slot') }}),
        least(touched.ended_at, {{ slot_start('touched.slot + 1') }})
    ) as stopped_s
from touched
cross join {{ ref('int_slot_grid') }} as grid
