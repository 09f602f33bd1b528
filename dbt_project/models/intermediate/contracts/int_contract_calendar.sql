-- One row per contract and day, with its contract year and its month. A month in which a contract year begins is cut in
-- two there.
{{ config(materialized='view_in_place') }}
{% set most_years = 100 %}

with starts as (
    select
        contracts.contract,
        coalesce(
            contracts.starts_on,
            (select cast(date_trunc('year', min(days.day)) as date) from {{ ref('int_days') }} as days)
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
)

select
    years.*,
    days.day,
    greatest(days.month, years.year_start) as first_day,
    least(cast(days.month + to_months(1) as date), years.year_end) as next_day
from years
inner join {{ ref('int_days') }} as days on years.year_start <= days.day and years.year_end > days.day
