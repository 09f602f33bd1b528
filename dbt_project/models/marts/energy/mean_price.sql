-- One row: the price at which what lies ahead is valued. With `prices`, it is their mean over the last year of data,
-- weighted by the farm's power where that is known. A negative price counts as nothing, since a sound turbine can be
-- stopped for it: it is no reason to leave a broken one standing.
with last_year as (
    select
        greatest(prices.price_per_mwh, 0) as price_per_mwh,
        greatest(totals.metered_share / totals.metered, 0) as power_share
    from {{ ref('int_slot_prices') }} as prices
    left join {{ ref('int_slot_totals') }} as totals on prices.slot = totals.slot
    cross join {{ ref('int_slot_grid') }} as grid
    cross join {{ ref('data_span') }} as span
    where {{ slot_start('prices.slot') }} between span.as_of - to_years(1) and span.as_of
),

market as (
    select nullif(coalesce({{ weighted_mean('price_per_mwh', 'power_share') }}, avg(price_per_mwh)), 0) as price_per_mwh
    from last_year
)

select
    round(coalesce(market.price_per_mwh, settings.price_per_mwh), 6) as price_per_mwh,
    market.price_per_mwh is null and not settings.is_price_set as is_assumed
from market
cross join {{ ref('stg_settings') }} as settings
