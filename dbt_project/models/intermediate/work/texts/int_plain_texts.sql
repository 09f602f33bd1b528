-- One row per distinct text of the work orders and the log, spelt out in the lower-case English that the bundled rules
-- read. Words that run together are parted, and a word that `assembly_words` knows becomes its meanings, in order:
-- "GenBrgTemp" and "Generatorlager" both begin "generator bearing". A controller that only raised the order is dropped.
{% set reporter = '(controller|plc|control system)' %}
{% set reporting = '(report\\w*|raised|flagged|call ?out)' %}

with texts as (
    select distinct unnest([assembly_text, procedure, description]) as wording from {{ ref('stg_work_orders') }}
    union
    select message as wording from {{ ref('stg_events') }}
    where is_stop or names_stop or iec_category <> 'generating' or coalesce(is_warning, iec_category is null)
    union
    select assembly_text as wording from {{ ref('stg_changes') }}
    union
    select component as wording from {{ ref('stg_components') }}
),

parted as (
    select
        wording,
        regexp_replace(strip_accents(wording), '(\p{Ll})(\p{Lu})', '\1 \2', 'g') as at_humps,
        regexp_replace(at_humps, '(\p{Lu})(\p{Lu}\p{Ll}{2})', '\1 \2', 'g') as after_initials,
        regexp_extract_all(lower(after_initials), '\p{L}+|\p{N}+') as tokens
    from texts
    where wording is not null
),

tokens as (
    select
        wording,
        unnest(tokens) as token,
        generate_subscripts(tokens, 1) as place
    from parted
),

vocabulary as (
    select distinct token from tokens
    where not regexp_matches(token, '^\p{N}')
),

meanings as (
    select
        vocabulary.token,
        string_agg(
            coalesce(words.word, ''), ' '
            order by strpos(vocabulary.token, regexp_extract(vocabulary.token, words.pattern)), words.word
        ) as meaning
    from {{ ref('assembly_words') }} as words
    inner join vocabulary on regexp_matches(vocabulary.token, words.pattern)
    group by vocabulary.token
),

spelt_out as (
    select
        tokens.wording,
        string_agg(nullif(coalesce(meanings.meaning, tokens.token), ''), ' ' order by tokens.place) as plain
    from tokens
    left join meanings on tokens.token = meanings.token
    group by tokens.wording
)

select
    parted.wording,
    regexp_replace(
        coalesce(spelt_out.plain, ''),
        '\b({{ reporter }} {{ reporting }}|{{ reporting }} (by|from) (the )?{{ reporter }})\b', '', 'g'
    ) as plain
from parted
left join spelt_out on parted.wording = spelt_out.wording
