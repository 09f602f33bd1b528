-- One row per distinct text that a rule gives an assembly: the user's rules first, then an assembly's own name, then
-- the bundled rules. It names several if another assembly's rule matches what the first leaves over.
with rules as (
    select
        1 as tier,
        rule_no,
        assembly,
        pattern,
        'farm.yml: ' || pattern as rule
    from {{ source('raw', 'assembly_rules') }}
    union all
    select
        2 as tier,
        0 as rule_no,
        assembly,
        '^' || replace(assembly, '_', ' ?') || '$' as pattern,
        'its own name' as rule
    from {{ ref('assemblies') }}
    union all
    select
        3 as tier,
        rule_no,
        assembly,
        pattern,
        'bundled rule ' || rule_no || ' (model-labelled)' as rule
    from {{ ref('assembly_rules') }}
),

matches as (
    select
        texts.wording,
        rules.*,
        texts.plain
    from rules
    cross join {{ ref('int_plain_texts') }} as texts
    where case rules.tier
        when 3 then regexp_matches(texts.plain, rules.pattern)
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
        best.tier = 3 and matches.assembly <> best.assembly
        and regexp_matches(regexp_replace(best.plain, best.pattern, ' ', 'gi'), matches.pattern, 'i')
    ) as has_several_assemblies
from best
inner join matches on best.wording = matches.wording
group by best.wording, best.assembly, best.rule
