-- One row per log row that was kept. A row about the whole site is there for each turbine.
select
    turbine,
    started_at,
    ended_at,
    code,
    message,
    is_stop,
    iec_category,
    running_loss,
    file,
    line,
    is_warning
from {{ ref('stg_events') }}
