-- One row per contract and piece of observed time within a day, with how the contract counts it.
-- A reallocation comes before a rule for its code, that before a rule for its category, and that before the technical
-- view. Each turbine's service uses up the year's allowance in order of time, and counts as down from then on.
-- Where that cuts a stop, the day's lost energy is shared by time.
with views as (
    select * from {{ ref('stg_contract_views') }}
),

by_codes as (
    select
        contract,
        code,
        min(counts_as) as counts_as
    from views
    where code is not null
    group by all
),

viewed as (
    select
        calendar.contract,
        calendar.year_start,
        timeline.*,
        coalesce(by_codes.counts_as, by_categories.counts_as, categories.technical_view) as listed_as,
        if(by_codes.code is null, 'category', 'code') as listed_by,
        if(by_codes.code is null and {{ is_scheduled('timeline.iec_category') }}, contracts.service_allowance_h, null)
            as allowance_h
    from {{ ref('int_daily_timeline') }} as timeline
    inner join {{ ref('int_contract_calendar') }} as calendar on timeline.day = calendar.day
    inner join {{ ref('stg_contracts') }} as contracts on calendar.contract = contracts.contract
    inner join {{ ref('iec_categories') }} as categories on timeline.iec_category = categories.iec_category
    left join views as by_categories
        on calendar.contract = by_categories.contract and timeline.iec_category = by_categories.category
    left join by_codes
        on
            calendar.contract = by_codes.contract and {{ plain_code('timeline.code') }} = by_codes.code
            and not timeline.is_reallocated
    where timeline.iec_category <> 'information_unavailable'
),

allowed as (
    select
        *,
        coalesce(sum(if(allowance_h is null, 0, date_diff('second', started_at, ended_at))) over (
            partition by contract, turbine, year_start order by started_at
            rows between unbounded preceding and 1 preceding
        ), 0) as used_s,
        least(
            started_at + to_seconds(if(allowance_h is null, null, greatest(round(3600 * allowance_h) - used_s, 0))),
            ended_at
        ) as allowed_until
    from viewed
),

pieces as (
    select
        * replace (allowed_until as ended_at),
        if(allowance_h is not null and listed_as = 'down', 'left_out', listed_as) as counts_as,
        listed_by as counted_by
    from allowed
    union all
    select
        * replace (allowed_until as started_at),
        'down' as counts_as,
        'allowance' as counted_by
    from allowed
)

select
    * exclude (listed_as, listed_by, allowance_h, used_s, allowed_until) replace (
        {{ hours() }} as duration_h,
        {% for column in ['lost_energy_mwh', 'lost_revenue', 'lost_energy_unknown_h'] %}
            {{ column }} * {{ hours() }} / duration_h as {{ column }}{{ ',' if not loop.last }}
        {% endfor %}
    )
from pieces
where ended_at > started_at
