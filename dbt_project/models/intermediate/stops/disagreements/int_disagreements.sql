-- One row per span of a turbine's time in which its sources disagree. Several may share a `doubt_id`.
-- While the clocks differ, every disagreement is part of that one doubt.
-- The models beside this one give only the columns that they need, which `interface.yml` explains. Any other column
-- passes through here, so that a misspelt one breaks this model's contract.
with offsets as (
    select * from {{ ref('int_offset_spans') }}
),

found as (
    {% for model in [
        'int_stop_doubts',
        'int_standing_doubts',
        'int_gap_doubts',
        'int_hidden_doubts',
        'int_idle_doubts',
        'int_unconfirmed_doubts',
    ] %}
        select * from {{ ref(model) }}
        union all by name
    {% endfor %}
    select
        turbine,
        started_at,
        ended_at,
        offset_id,
        0 as hours
    from offsets
),

spans as (
    select
        found.* exclude (offset_id, shared_by) replace (  -- noqa: RF02
            coalesce(found.hours, {{ hours('found.started_at', 'found.ended_at') }}) as hours,
            coalesce(found.overruled_h, 0) as overruled_h,
            coalesce(found.may_hide_in_scada, false) as may_hide_in_scada,
            if(offsets.offset_id is null, found.kind, 'clock_offset') as kind,
            coalesce(offsets.finding || '; nothing is settled against SCADA meanwhile.', found.finding) as finding,
            coalesce(offsets.file, found.file) as file,
            if(offsets.offset_id is null, found.line, null) as line
        ),
        if(offsets.is_shared, null, found.turbine) as named_turbine,
        offsets.cure,
        coalesce(cast(offsets.offset_id as text), found.shared_by, cast(found.started_at as text)) as occasion
    from found
    semi join {{ ref('stg_machines') }} as machines
        on
            found.turbine = machines.turbine
            and found.started_at < machines.ended_at and found.ended_at > machines.started_at
    left join offsets on found.offset_id = offsets.offset_id and found.turbine = offsets.turbine
)

select
    dense_rank() over (order by kind, named_turbine, occasion, file, line) as doubt_id,
    * exclude (occasion)
from spans
