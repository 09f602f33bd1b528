-- One row per contract and day with observed time: its contract year as it stood at the end of that day.
select
    * exclude (period, period_start, period_end),
    period_end - 1 as day,
    period_start as year_start
from {{ ref('int_contract_periods') }}
where period = 'to_date'
