-- One row per month with time for which `prices` gives no price, so that the price in the settings serves.
with months as (
    select
        months.month,
        greatest(months.started_at, span.data_from) as started_at,
        least(months.ended_at, span.as_of) as ended_at
    from {{ ref('int_months') }} as months
    cross join {{ ref('data_span') }} as span
)

select
    months.month,
    {{ hours('months.started_at', 'months.ended_at') }}
    - sum(if(prices.started_at is null, 0, {{ shared_hours('months', 'prices') }})) as uncovered_h
from months
left join {{ ref('stg_prices') }} as prices
    on months.ended_at > prices.started_at and months.started_at < coalesce(prices.ended_at, months.ended_at)
group by months.month, months.started_at, months.ended_at
having round(uncovered_h, 6) > 0
