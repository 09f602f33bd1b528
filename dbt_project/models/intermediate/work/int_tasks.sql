-- One row per task, with its assembly: from its own column, else its procedure, else its description.
with fields as (
    select
        task_id,
        unnest([1, 2, 3]) as field_no,
        unnest(['assembly', 'procedure', 'description']) as assembly_from,
        unnest([assembly_text, procedure, description]) as wording
    from {{ ref('stg_work_orders') }}
),

matched as (
    select
        fields.task_id,
        fields.assembly_from,
        texts.assembly,
        texts.rule as assembly_rule,
        texts.has_several_assemblies
    from fields
    inner join {{ ref('text_assemblies') }} as texts on fields.wording = texts.wording
    qualify row_number() over (partition by fields.task_id order by fields.field_no) = 1
)

select
    orders.*,
    matched.assembly,
    matched.assembly_from,
    matched.assembly_rule,
    matched.has_several_assemblies
from {{ ref('stg_work_orders') }} as orders
left join matched on orders.task_id = matched.task_id
