-- One row per figure that no working farm has. These are the last guard, against a misread that no rule foresaw.
{{ config(materialized='view_in_place') }}
{% set least_availability = 0.5 %}
{% set most_daily_stops_of_a_turbine = 30 %}
{% set most_daily_stops_of_a_farm = 200 %}
{% set busy_daily_stops = 10 %}
{% set filling_share = 0.9 %}
{% set least_filled_h = 48 %}
{% set most_mean_share = 1.05 %}
{% set most_peak_share = 1.2 %}
{% set most_peaking_blocks = 0.02 %}

with stops as (
    select
        turbine,
        count(*) as stops,
        max(duration_h) as longest_h,
        arg_max(struct_pack(message, code, file, line), [duration_h, event_id]) as longest
    from {{ ref('int_explained_stops') }}
    group by turbine
),

months as (
    select
        turbine,
        month,
        sum(if(iec_category = 'information_unavailable', 0, duration_h)) as observed_h,
        sum(if(event_id is null, 0, duration_h)) as down_h
    from {{ ref('int_timeline') }}
    group by turbine, month
),

production as (
    select
        turbine,
        month,
        sum(full_load_h) as full_load_h
    from {{ ref('int_daily_energy') }}
    group by turbine, month
),

observed as (
    select
        turbine,
        min(started_at) as started_at,
        max(ended_at) as ended_at
    from {{ ref('int_observed_stretches') }}
    group by turbine
),

totals as (
    select
        months.turbine,
        any_value(observed.started_at) as started_at,
        any_value(observed.ended_at) as ended_at,
        sum(months.observed_h) as observed_h,
        sum(months.down_h) as down_h,
        coalesce(any_value(stops.stops), 0) * 24 / greatest(sum(months.observed_h), 24) as daily_stops,
        max(production.full_load_h / months.observed_h) filter (where months.observed_h >= 24) as mean_share
    from months
    left join production on months.turbine = production.turbine and months.month = production.month
    left join observed on months.turbine = observed.turbine
    left join stops on months.turbine = stops.turbine
    group by months.turbine
),

farm as (
    select
        min(started_at) as started_at,
        max(ended_at) as ended_at,
        sum(observed_h) as observed_h,
        sum(down_h) as down_h,
        sum(daily_stops) as daily_stops
    from totals
),

peaks as (
    select
        blocks.turbine,
        avg(if(blocks.most_power_kw > {{ most_peak_share }} * machines.rated_power_kw, 1, 0)) as peaking_share,
        arg_max(blocks.most_power_kw, blocks.most_power_kw / machines.rated_power_kw) as most_power_kw,
        arg_max(machines.rated_power_kw, blocks.most_power_kw / machines.rated_power_kw) as rated_power_kw
    from {{ ref('stg_scada_blocks') }} as blocks
    {{ join_machine('blocks.turbine', 'blocks.first_at') }}
    group by blocks.turbine
)

select
    'low_availability' as kind,
    started_at,
    ended_at,
    down_h as hours,
    printf(
        'The farm is available for only %.1f%% of its time; it is published as read.',
        100 - 100 * down_h / observed_h
    ) as finding
from farm
where down_h > (1 - {{ least_availability }}) * observed_h
union all by name
select
    'no_stops' as kind,
    started_at,
    ended_at,
    observed_h as hours,
    'The log has entries, but none is read as a stop; it is published as read.' as finding
from farm
where
    observed_h >= {{ hours_per_year() }}
    and (select not bool_or(events.is_stop or events.names_stop) from {{ ref('stg_events') }} as events)
union all by name
select
    'too_many_stops' as kind,
    totals.turbine,
    totals.started_at,
    totals.ended_at,
    totals.down_h as hours,
    printf('It stops %,.0f times a day; it is published as read.', totals.daily_stops) as finding
from totals
cross join farm
where
    totals.daily_stops > {{ most_daily_stops_of_a_turbine }}
    or (totals.daily_stops > {{ busy_daily_stops }} and farm.daily_stops > {{ most_daily_stops_of_a_farm }})
union all by name
select
    'stop_fills_export' as kind,
    totals.turbine,
    totals.started_at,
    totals.ended_at,
    stops.longest_h as hours,
    'One stop, ' || {{ row_name("stops.longest['message']", "stops.longest['code']") }}
    || printf(', fills %.0f%% of its time; it is published as read.', 100 * stops.longest_h / totals.observed_h)
        as finding,
    stops.longest['file'] as file,
    stops.longest['line'] as line
from totals
inner join stops on totals.turbine = stops.turbine
where stops.longest_h >= greatest({{ filling_share }} * totals.observed_h, {{ least_filled_h }})
union all by name
select
    'above_rating' as kind,
    totals.turbine,
    totals.started_at,
    totals.ended_at,
    totals.observed_h as hours,
    printf(
        'It makes more than its rating of %,.0f kW allows, up to %,.0f kW; it is published as read.',
        peaks.rated_power_kw, peaks.most_power_kw
    ) as finding
from totals
inner join peaks on totals.turbine = peaks.turbine
where totals.mean_share > {{ most_mean_share }} or peaks.peaking_share > {{ most_peaking_blocks }}
