-- One row per procedure that names no assembly itself, such as fault finding, and assembly that its repairs turn out to
-- be on (Anderson 2024, figure 4.10).
with repairs as (
    select
        jobs.event_id,
        coalesce(jobs.assembly, 'unassigned') as assembly,
        min(jobs.procedure) over (partition by {{ squash('jobs.procedure') }}) as procedure
    from {{ ref('int_event_jobs') }} as jobs
    anti join {{ ref('int_text_assemblies') }} as texts on jobs.procedure = texts.wording
    where jobs.kind = 'corrective' and jobs.procedure is not null
)

select
    procedure,
    assembly,
    count(distinct event_id) as interventions
from repairs
group by procedure, assembly
