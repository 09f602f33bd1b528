-- One row per input row that was set aside.
select
    source,
    file,
    line,
    fault_reason as reason
from {{ ref('stg_input_rows') }}
where fault not in ('duplicate', 'joined')
