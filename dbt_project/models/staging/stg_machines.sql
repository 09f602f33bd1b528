-- One row per turbine and period in which one machine stood there. Only a turbine that was repowered has several.
-- A machine has its own rating, curve and lines. The last goes by its turbine's name.
{% set always, never = "timestamp '1970-01-01'", "timestamp '2100-01-01'" %}

with listed as (
    select
        *,
        -- A row with no date is the last if all the others have ended, and else the first.
        coalesce(
            commissioned_on,
            decommissioned_on - 1,
            if(count_if(decommissioned_on is null) over (partition by turbine) = 1, {{ never }}, {{ always }})
        ) as place
    from {{ source('raw', 'turbines') }}
),

dated as (
    select
        * exclude (place),
        coalesce(commissioned_on, lag(decommissioned_on) over in_order) as first_day,
        least(decommissioned_on, lead(commissioned_on) over in_order) as next_day,
        lead(line) over in_order is null as is_last
    from listed
    window in_order as (partition by turbine order by place, line)
)

select
    dated.*,
    if(dated.is_last, dated.turbine, dated.turbine || ' until ' || dated.next_day) as machine,
    coalesce({{ to_utc('dated.first_day', 'settings.timezone') }}, {{ always }}) as started_at,
    coalesce({{ to_utc('dated.next_day', 'settings.timezone') }}, {{ never }}) as ended_at
from dated
cross join {{ source('raw', 'settings') }} as settings
where dated.is_last or dated.next_day > coalesce(dated.first_day, {{ always }})
