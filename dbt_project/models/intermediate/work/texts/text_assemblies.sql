-- One row per distinct text that a rule gives an assembly; the first rule that matches wins. A text names several if
-- another assembly's rule matches what the first leaves over. The bundled rules read the text in plain English.
{% set bundled_tier = 3 %}

with matches as (
    select
        texts.wording,
        rules.*,
        texts.plain
    from {{ ref('stg_assembly_rules') }} as rules
    cross join {{ ref('int_plain_texts') }} as texts
    where case rules.tier
        when {{ bundled_tier }} then regexp_matches(texts.plain, rules.pattern)
        else
            regexp_matches(regexp_replace(texts.wording, '[\s_]+', ' ', 'g'), rules.pattern, 'i')
            or regexp_matches(texts.wording, rules.pattern, 'i')
    end
),

best as (
    select * from matches
    qualify row_number() over (partition by wording order by tier, rule_no) = 1
)

select
    best.wording,
    best.assembly,
    best.rule,
    bool_or(
        best.tier = {{ bundled_tier }} and matches.assembly <> best.assembly
        and regexp_matches(regexp_replace(best.plain, best.pattern, ' ', 'gi'), matches.pattern, 'i')
    ) as has_several_assemblies
from best
inner join matches on best.wording = matches.wording
group by best.wording, best.assembly, best.rule
