-- One row per stop and task done in it, with its assembly. A repair that names none takes that of the stop's alarm.
{% set takes_alarm %}
    tasks.assembly is null and done.kind = 'corrective' and causes.assembly is not null
{% endset %}

select
    done.*,
    {% for column in ['assembly', 'assembly_rule', 'has_several_assemblies'] %}
        if({{ takes_alarm | trim }}, causes.{{ column }}, tasks.{{ column }}) as {{ column }},
    {% endfor %}
    if({{ takes_alarm | trim }}, 'alarm', tasks.assembly_from) as assembly_from
from {{ ref('int_done_tasks') }} as done
inner join {{ ref('int_stop_causes') }} as causes on done.event_id = causes.event_id
left join {{ ref('int_tasks') }} as tasks on done.task_id = tasks.task_id
