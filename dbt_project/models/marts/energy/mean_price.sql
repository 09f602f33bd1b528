-- One row: the price at which what lies ahead is valued. With `prices`, it is their mean over the last year of data,
-- weighted by the farm's power where that is known.
with last_year as (
    select
        prices.price_per_mwh,
        totals.metered_share / totals.metered as power_share
    from {{ ref('int_slot_prices') }} as prices
    left join {{ ref('int_slot_totals') }} as totals on prices.slot = totals.slot
    cross join {{ ref('int_slot_grid') }} as grid
    cross join {{ ref('data_span') }} as span
    where {{ slot_start('prices.slot') }} between span.as_of - to_years(1) and span.as_of
)

select
    round(coalesce(
        (select {{ weighted_mean('last_year.price_per_mwh', 'last_year.power_share') }} from last_year),
        (select avg(last_year.price_per_mwh) from last_year),
        settings.price_per_mwh
    ), 6) as price_per_mwh
from {{ ref('stg_settings') }} as settings
