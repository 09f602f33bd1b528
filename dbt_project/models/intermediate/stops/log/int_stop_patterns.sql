-- One row per logged stop that lasts for days: whether SCADA watched it, and whether the log goes on as usual in it.
-- The log's pattern is how many kinds of entry a day has, against the turbine's rate outside the stop, or else the
-- farm's. Finished stops tell, unless they are service rows. Entries that are no stop also go on in a stopped turbine,
-- so they tell only over weeks, and where too few stops are expected. `usual_days` is how long the usual pattern lasts.
{{ config(materialized='view_in_place') }}
{% set least_days = 2 %}
{% set usual_share = 0.33 %}
{% set least_expected_stops = 5 %}
{% set least_days_without_stops = 14 %}
{% set least_own_days = 28 %}
{% set service_words = 'servic|maint|manual|on.?site|technician|wartung' %}

with stops as (
    select
        row_id,
        turbine,
        started_at,
        least(ended_at, ran_at) as ended_at,
        {{ hours('started_at', 'least(ended_at, ran_at)') }} / 24 as days
    from {{ ref('int_witnessed_stops') }}
    where days >= {{ least_days }}
),

log_days as (
    select
        turbine,
        is_stop,
        cast(started_at as date) as day,
        count(distinct concat(code, message)) as entries
    from {{ ref('stg_events') }}
    where
        not is_stop or (
            ended_at is not null
            and not {{ is_scheduled() }}
            and iec_category is distinct from 'planned_corrective_action'
            and not regexp_matches(coalesce(message, ''), '{{ service_words }}', 'i')
            and not is_on_site
        )
    group by all
),

covered as (
    select
        turbine,
        sum({{ hours() }}) / 24 as days
    from {{ ref('int_log_coverage') }}
    group by turbine
),

farm_rates as (
    select
        is_stop,
        sum(entries) / (select sum(covered.days) from covered) as entries_per_day
    from log_days
    group by is_stop
),

placed as (
    select
        stops.*,
        farm_rates.*,
        log_days.entries,
        log_days.day - cast(stops.started_at as date) as day_no,
        day_no > 0 and log_days.day < cast(stops.ended_at as date) as is_inside
    from stops
    cross join farm_rates
    left join log_days on stops.turbine = log_days.turbine and farm_rates.is_stop = log_days.is_stop
),

counted as (
    select
        placed.row_id,
        placed.is_stop,
        placed.days * if(
            covered.days - placed.days >= {{ least_own_days }},
            coalesce(sum(placed.entries) filter (where not placed.is_inside), 0) / (covered.days - placed.days),
            placed.entries_per_day
        ) as expected,
        count_if(placed.is_inside) > 1
        and sum(placed.entries) filter (where placed.is_inside) >= {{ usual_share }} * expected as is_usual,
        max(placed.day_no) filter (where placed.is_inside) as last_day_no
    from placed
    inner join covered on placed.turbine = covered.turbine
    group by placed.row_id, placed.is_stop, placed.days, placed.entries_per_day, covered.days
),

patterns as (
    select
        row_id,
        case
            when bool_or(is_stop and is_usual) then max(last_day_no) filter (where is_stop)
            when not bool_or(is_stop and expected >= {{ least_expected_stops }})
                then max(last_day_no) filter (where is_usual and last_day_no >= {{ least_days_without_stops }})
        end as usual_days
    from counted
    group by row_id
),

watched as (
    select
        stops.row_id,
        sum({{ shared_hours('stops', 'scada') }}) / 24 as days
    from {{ by_day('stops') }} as stops
    inner join {{ by_day(ref('int_scada_coverage')) }} as scada on {{ overlaps('stops', 'scada') }}
    group by stops.row_id
)

select
    stops.row_id,
    coalesce(patterns.usual_days, 0) as usual_days,
    coalesce(watched.days, 0) >= stops.days / 2 as is_watched
from stops
left join patterns on stops.row_id = patterns.row_id
left join watched on stops.row_id = watched.row_id
