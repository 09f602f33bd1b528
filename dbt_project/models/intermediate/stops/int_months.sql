-- One row per calendar month in the farm's zone, from the first data to the last.
with spans as (
    select
        started_at,
        ended_at
    from {{ ref('int_log_coverage') }}
    union all by name
    select * from {{ ref('int_scada_coverage') }}
    union all by name
    select
        started_at,
        started_at + to_seconds(1) as ended_at
    from {{ ref('int_logged_stops') }}
    where not has_stated_end
),

months as (
    select
        settings.timezone as farm_zone,
        unnest(generate_series(
            date_trunc('month', {{ to_local('min(spans.started_at)', 'settings.timezone') }}),
            {{ to_local('max(spans.ended_at)', 'settings.timezone') }},
            to_months(1)
        )) as month
    from spans
    cross join {{ ref('stg_settings') }} as settings
    group by settings.timezone
)

select
    cast(month as date) as month,
    {{ to_utc('month', 'farm_zone') }} as started_at,
    {{ to_utc('month + to_months(1)', 'farm_zone') }} as ended_at
from months
