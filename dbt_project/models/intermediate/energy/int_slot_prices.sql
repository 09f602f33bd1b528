-- One row per slot for which `prices` gives one: its mean price. Any other slot has the price in the settings.
with spans as (
    select
        prices.price_per_mwh,
        greatest(prices.started_at, span.data_from - to_days(1)) as started_at,
        least(prices.ended_at, span.as_of + to_days(1)) as ended_at
    from {{ ref('stg_prices') }} as prices
    cross join {{ ref('data_span') }} as span
    where span.as_of is not null
),

touched as (
    select
        spans.*,
        cast(unnest(generate_series(
            {{ slot_of('spans.started_at') }}, {{ slot_of('spans.ended_at - to_seconds(1)') }}
        )) as integer) as slot
    from spans
    cross join {{ ref('int_slot_grid') }} as grid
    where spans.ended_at > spans.started_at
)

select
    touched.slot,
    {{ weighted_mean('touched.price_per_mwh', seconds_in_slot('touched')) }} as price_per_mwh
from touched
cross join {{ ref('int_slot_grid') }} as grid
group by touched.slot
