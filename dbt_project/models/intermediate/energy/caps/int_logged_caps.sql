-- One row per log row that tells of a cap, and slot whose middle it covers. Of rows that overlap, the later stands.
with covered as (
    select
        events.* replace (machines.machine as turbine),
        cast(unnest(range(
            {{ slot_of('events.started_at', plus_s='grid.slot_s // 2') }},
            {{ slot_of('events.ended_at', plus_s='grid.slot_s // 2') }}
        )) as integer) as slot
    from {{ ref('stg_events') }} as events
    {{ join_machine('events.turbine', 'events.started_at') }}
    cross join {{ ref('int_slot_grid') }} as grid
    where events.running_loss is not null and events.ended_at is not null
)

select
    covered.turbine,
    covered.slot,
    arg_max(covered.running_loss, (covered.started_at, covered.row_id)) as stated_loss,
    arg_max(covered.row_id, (covered.started_at, covered.row_id)) as row_id
from covered
anti join
    {{ ref('int_stopped_seconds') }} as stopped
    on covered.turbine = stopped.turbine and covered.slot = stopped.slot
group by covered.turbine, covered.slot
