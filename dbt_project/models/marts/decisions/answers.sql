-- One row per answer to a job: the site's decisions, the inspections that looked for a fault, and the closed repairs.
-- A job's name is its turbine and its subject. An order answers for its components, and for the log's codes of its
-- assembly. A restart or a search for the fault mends nothing. A date stands for the end of that day.
with decided as (
    select
        decisions.*,
        turbines.turbine,
        trim(decisions.job[len(turbines.turbine) + 2:]) as written_subject
    from {{ ref('stg_decisions') }} as decisions
    left join {{ ref('stg_turbines') }} as turbines
        on starts_with(lower(decisions.job), lower(turbines.turbine) || '/')
    qualify row_number() over (partition by decisions.file, decisions.line order by len(turbines.turbine) desc) = 1
),

given as (
    select
        decided.* exclude (written_subject),  -- noqa: RF02
        coalesce(components.component, decided.written_subject) as subject,
        'decision' as given_by
    from decided
    left join {{ ref('stg_components') }} as components
        on {{ squash('decided.written_subject') }} = {{ squash('components.component') }}
    union all by name
    select
        turbine,
        component as subject,
        if(fault_confirmed, 'confirmed', 'nothing_found') as decision,
        inspected_at as decided_at,
        finding as note,
        'inspection' as given_by,
        file,
        line
    from {{ ref('inspections') }}
    where fault_confirmed is not null
    union all by name
    select
        turbine,
        component as subject,
        'fixed' as decision,
        ended_at - to_seconds(1) as decided_at,
        concat_ws(': ', work_order, nullif(wording, '')) as note,
        'order' as given_by
    from {{ ref('component_work') }}
    where (kind = 'corrective' or is_replacement) and not is_open
    union all by name
    select
        turbine,
        assembly,
        'fixed' as decision,
        closed_at as decided_at,
        concat_ws(': ', work_order, coalesce(procedure, description)) as note,
        'order' as given_by,
        file,
        line
    from {{ ref('int_tasks') }}
    where
        kind = 'corrective' and closed_at is not null and assembly is not null
        and not (is_manual_restart or is_fault_finding)
),

dated as (
    select
        given.*,
        settings.timezone,
        {{ to_local('given.decided_at', 'settings.timezone') }} as local_time
    from given
    cross join {{ ref('stg_settings') }} as settings
)

select
    coalesce(turbine || '/' || subject, job) as job,
    turbine,
    subject,
    assembly,
    decision,
    decided_at,
    if(
        cast(local_time as time) = time '00:00',
        {{ to_utc('local_time + to_days(1)', 'timezone') }} - to_seconds(1),
        decided_at
    ) as applies_to,
    until,
    note,
    author,
    given_by,
    file,
    line
from dated
