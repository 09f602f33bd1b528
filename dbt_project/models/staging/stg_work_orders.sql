-- One row per task. Its `kind` is null where `task_types` does not map its type.
-- An order with dates but no times of day lasts to the end of its last day, and gives no length of work.
-- It is open if it has no closing time in a file that gives them. One with dates of its own may be in a file of open
-- orders alone, or not have begun.
with orders as (
    select
        orders.*,
        kinds.kind,
        files.file,
        settings.fault_finding_pattern,
        settings.retrofit_or_service_pattern,
        settings.jack_up_pattern,
        settings.manual_restart_pattern,
        settings.mandatory_pattern,
        contains(files.column_map, '"closed_at":') as has_closing_column,
        coalesce(orders.opened_at, orders.closed_at) as first_at,
        coalesce(orders.closed_at, orders.opened_at) as final_at,
        cast({{ to_local('final_at', 'files.timezone') }} as time) = time '00:00' as is_whole_days,
        cast({{ to_local('first_at', 'files.timezone') }} as time) = time '00:00' as opens_on_a_date
    from {{ source('raw', 'work_orders') }} as orders
    inner join {{ source('raw', 'work_orders_files') }} as files on orders.file_no = files.file_no
    cross join {{ source('raw', 'settings') }} as settings
    left join {{ source('raw', 'task_types') }} as kinds on {{ squash('orders.task_type') }} = kinds.squashed
)

select
    row_number() over (order by file_no, line) as task_id,
    turbine,
    work_order,
    task_type,
    kind,
    procedure,
    description,
    assembly as assembly_text,
    opened_at,
    closed_at,
    first_at as started_at,
    first_at + to_seconds(if(opens_on_a_date, 86399, 0)) as opened_by,
    final_at + to_days(if(is_whole_days, 1, 0)) as ended_at,
    coalesce(closed_at > opened_at and not is_whole_days, false) as has_length,
    material_cost,
    regexp_matches(coalesce(procedure, description, ''), fault_finding_pattern, 'i') as is_fault_finding,
    regexp_matches(coalesce(procedure, ''), retrofit_or_service_pattern, 'i')
    or (
        regexp_matches(coalesce(description, ''), retrofit_or_service_pattern, 'i')
        and not regexp_matches(description, '\b(during|after|since|found|following)\b', 'i')
    ) as is_retrofit_or_service,
    regexp_matches(concat_ws(' ', procedure, description), jack_up_pattern, 'i') as has_jack_up,
    regexp_matches(coalesce(procedure, description, ''), manual_restart_pattern, 'i')
    and coalesce(material_cost, 0) = 0 as is_manual_restart,
    due_by,
    not_before,
    nullif(planned_h, 0) as planned_h,
    coalesce(is_mandatory, regexp_matches(concat_ws(' ', task_type, procedure, description), mandatory_pattern, 'i'))
        as is_mandatory,
    closed_at is null and if(
        coalesce(due_by, not_before) is null,
        opened_at is not null and count(closed_at) over (partition by file) > 0,
        has_closing_column or opened_at is null
    ) as is_open,
    file,
    line
from orders
