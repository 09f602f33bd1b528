-- One row per contract and calendar month with data. A month in which a contract year begins is cut in two there.
{% set most_years = 100 %}

with starts as (
    select
        contracts.contract,
        coalesce(
            contracts.starts_on,
            (select cast(date_trunc('year', min(months.month)) as date) from {{ ref('int_months') }} as months)
        ) as starts_on,
        unnest(range({{ most_years }})) as year_no
    from {{ ref('stg_contracts') }} as contracts
),

years as (
    select
        contract,
        cast(starts_on + to_years(year_no) as date) as year_start,
        cast(starts_on + to_years(year_no + 1) as date) as year_end
    from starts
),

pieces as (
    select
        years.*,
        months.month,
        greatest(months.month, years.year_start) as first_day,
        least(cast(months.month + to_months(1) as date), years.year_end) as next_day
    from years
    cross join {{ ref('int_months') }} as months
)

select
    pieces.*,
    {{ to_utc('pieces.first_day', 'settings.timezone') }} as started_at,
    {{ to_utc('pieces.next_day', 'settings.timezone') }} as ended_at
from pieces
cross join {{ ref('stg_settings') }} as settings
where pieces.next_day > pieces.first_day
