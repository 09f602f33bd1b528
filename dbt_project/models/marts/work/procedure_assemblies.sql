-- One row per procedure that names no assembly itself, such as fault finding, and assembly that its repairs turn out to
-- be on (Anderson 2024, figure 4.10).
with repairs as (
    select
        done.event_id,
        coalesce(done.assembly, 'unassigned') as assembly,
        min(done.procedure) over (partition by {{ squash('done.procedure') }}) as procedure
    from {{ ref('int_stop_tasks') }} as done
    anti join {{ ref('text_assemblies') }} as texts on done.procedure = texts.wording
    where done.kind = 'corrective' and done.procedure is not null
)

select
    procedure,
    assembly,
    count(distinct event_id) as interventions
from repairs
group by procedure, assembly
