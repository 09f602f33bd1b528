-- One row per change and turbine: those that the site lists, finished retrofit orders, and major replacements.
-- Orders of one kind within a month of each other are one change. A listed row stands for those within a week of it on
-- its assembly, and for a retrofit also if either names none. A turbine's second change of the same name is numbered.
{% set same_work_h = 30 * 24 %}
{% set listed_reach_days = 7 %}

with components as (
    select
        components.component,
        coalesce(components.assembly, texts.assembly, components.component) as assembly
    from {{ ref('stg_components') }} as components
    left join {{ ref('text_assemblies') }} as texts on components.component = texts.wording
),

listed as (
    select
        changes.* exclude (name, ended_at),  -- noqa: RF02
        first(changes.name) over (partition by lower(changes.name) order by changes.file, changes.line) as name,
        'listed' as change_from,
        coalesce(changes.ended_at, changes.started_at) as ended_at,
        coalesce(components.assembly, named.assembly, texts.assembly) as assembly
    from {{ ref('stg_changes') }} as changes
    left join components on {{ squash('changes.assembly_text') }} = {{ squash('components.component') }}
    left join {{ ref('stg_assemblies') }} as named
        on {{ squash('changes.assembly_text') }} = {{ squash('named.assembly') }}
    left join {{ ref('text_assemblies') }} as texts on changes.assembly_text = texts.wording
),

retrofits as (
    select
        tasks.task_id,
        tasks.turbine,
        tasks.assembly,
        coalesce(tasks.procedure, tasks.description, tasks.task_type) as wording,
        coalesce(min(stops.started_at), any_value(tasks.started_at)) as started_at,
        coalesce(max(stops.ended_at), any_value(tasks.ended_at), any_value(tasks.started_at)) as ended_at
    from {{ ref('int_tasks') }} as tasks
    left join {{ ref('int_stop_tasks') }} as done on tasks.task_id = done.task_id
    left join {{ ref('int_stops') }} as stops on done.event_id = stops.event_id
    where tasks.kind = 'retrofit' and not tasks.is_open
    group by all
),

replacements as (
    select
        turbine,
        assembly,
        started_at,
        ended_at
    from {{ ref('int_explained_stops') }}
    where severity = 'replacement' and not is_open
    union all
    select
        done.turbine,
        components.assembly,
        done.started_at,
        coalesce(done.ended_at, done.started_at) as ended_at
    from {{ ref('component_work') }} as done
    inner join components on done.component = components.component
    where done.is_replacement and not done.is_open and done.kind is distinct from 'retrofit'
),

orders as (
    select
        turbine,
        started_at,
        ended_at,
        'retrofit' as change_from,
        min(wording) over alike as name,
        min(assembly) over alike as assembly
    from retrofits
    where started_at is not null
    window alike as (partition by {{ squash('wording') }})
    union all by name
    select
        *,
        'replacement' as change_from,
        concat_ws(': ', 'Major replacement', replace(assembly, '_', ' ')) as name
    from replacements
),

found as (
    {{ merge_spans('orders', same_work_h, 'change_from, name, assembly, turbine') }}
),

changes as (
    select * from listed
    union all by name
    select found.* from found
    anti join listed
        on
            found.turbine = listed.turbine
            and coalesce(found.assembly = listed.assembly, found.change_from = 'retrofit')
            and found.started_at <= listed.ended_at + to_days({{ listed_reach_days }})
            and found.ended_at >= listed.started_at - to_days({{ listed_reach_days }})
),

numbered as (
    select
        *,
        row_number() over (partition by name, turbine order by started_at, ended_at, change_from, file, line) as turn
    from changes
)

select
    if(turn = 1, name, name || ' (' || turn || ')') as change,
    turbine,
    change_from,
    started_at,
    ended_at,
    assembly,
    assembly_text,
    file,
    line
from numbered
