-- One row per turbine, code and spell in which a warning stood for a day or more, or still stands.
-- A row with no end lasts until its code comes again. A code whose rows seldom end only tells of moments.
-- Where the log does not say which rows are warnings, those that read as normal or mostly stand are none.
{% set least_h = 24 %}
{% set bridge_h = 1 %}
{% set normal_words = '\\b(ok|okay|normal|running|ready|in operation|production|producing|no (error|fault)s?)\\b' %}

with entries as (
    select
        *,
        coalesce(code, message) as code_key,
        count(ended_at) over (partition by file) > 0 as file_has_ends
    from {{ ref('stg_events') }}
),

candidates as (
    select
        entries.*,
        lead(entries.started_at) over (partition by entries.turbine, entries.code_key order by entries.started_at)
            as next_at,
        least(entries.ended_at, if(entries.ended_at is null, next_at, null), span.as_of) as known_to,
        {{ hours('span.data_from', 'span.as_of') }} * (select count(*) from {{ ref('stg_turbines') }}) as farm_h
    from entries
    cross join {{ ref('data_span') }} as span
    where
        not (entries.is_stop or entries.names_stop or entries.is_from_states or entries.is_on_site)
        and not coalesce(entries.is_restart, false) and not coalesce(entries.is_cleared, false)
        and entries.running_loss is null and entries.code_key is not null
        and (entries.file_has_ends or entries.is_warning)
        and coalesce(entries.is_warning, not regexp_matches(coalesce(entries.message, ''), '{{ normal_words }}', 'i'))
),

warnings as (
    select candidates.* replace (candidates.known_to as ended_at) from candidates
    inner join {{ ref('stg_machines') }} as machines on candidates.turbine = machines.machine
    window of_code as (partition by candidates.code_key)
    qualify
        candidates.started_at >= machines.started_at
        and count_if(candidates.ended_at is null and candidates.next_at is not null) over of_code
        <= count(candidates.ended_at) over of_code
        and coalesce(
            candidates.is_warning,
            sum({{ hours('candidates.started_at', 'candidates.known_to') }}) over of_code < candidates.farm_h / 2
        )
),

names as (
    select
        code_key,
        min(code) as code,
        arg_max(message, (started_at, message)) as message
    from warnings
    group by code_key
),

spells as (
    {{ merge_spans('warnings', bridge_h, by='turbine, code_key') }}
)

select
    spells.turbine,
    names.code,
    names.message,
    texts.assembly,
    spells.started_at,
    spells.ended_at,
    spells.ended_at >= span.as_of as is_standing
from spells
inner join names on spells.code_key = names.code_key
left join {{ ref('text_assemblies') }} as texts on names.message = texts.wording
cross join {{ ref('data_span') }} as span
where is_standing or {{ hours('spells.started_at', 'spells.ended_at') }} >= {{ least_h }}
