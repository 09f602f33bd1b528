-- One row per task type of the site. `maintenance_type` is null where the settings do not map it.
select
    task_type,
    kind as maintenance_type,
    count(*) as tasks
from {{ ref('int_tasks') }}
group by task_type, kind
