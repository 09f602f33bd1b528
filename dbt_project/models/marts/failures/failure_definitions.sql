-- One row per failure definition, with its rules and, where the data cannot support it, what is lacking.
select
    * exclude (has_repair_times, without_outside_causes),
    without_outside_causes
from {{ ref('int_definitions') }}
