-- One row per procedure that names no assembly itself, such as fault finding, and assembly that its repairs turn out to
-- be on (Anderson 2024, figure 4.10).
with repairs as (
    select
        event_id,
        coalesce(assembly, 'unassigned') as assembly,
        min(procedure) over (partition by {{ squash('procedure') }}) as procedure
    from {{ ref('int_event_jobs') }} as jobs
    where
        kind = 'corrective' and jobs.procedure is not null
        and jobs.procedure not in (select texts.wording from {{ ref('int_text_assemblies') }} as texts)
)

select
    procedure,
    assembly,
    count(distinct event_id) as interventions
from repairs
group by procedure, assembly
