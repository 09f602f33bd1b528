-- One row per segment of a stop that is probably ice, but for those that a log row gives to something else.
-- Either the stop's first text tells of ice, or nothing else explains it: it has no text, no category but the weather's
-- and no visit, it began in freezing air and in a wind to run in, and it stayed cold. Stops of that second kind count
-- only if they do not come nearly as often in warmer weather.
{% set least_mild_stops = 10 %}
{% set least_times_the_mild_rate = 2 %}
{% set settling_s = 1800 %}

with ice_texts as (
    select texts.wording from {{ ref('int_plain_texts') }} as texts
    inner join {{ ref('text_assemblies') }} as named on texts.wording = named.wording
    where named.assembly = 'weather' and regexp_matches(texts.plain, '\b(ice|icing)\b')
),

segments as (
    select
        stops.event_id,
        stopped.started_at,
        log_rows.message,
        ice_texts.wording is not null as tells_of_ice
    from {{ ref('int_segments') }} as stopped
    asof inner join {{ ref('int_stops') }} as stops
        on stopped.turbine = stops.turbine and stopped.started_at >= stops.started_at
    left join {{ ref('stg_events') }} as log_rows on stopped.row_id = log_rows.row_id
    left join ice_texts on log_rows.message = ice_texts.wording
    where stopped.evidence is not null
),

told as (
    select
        event_id,
        count(message) > 0 as has_text,
        arg_min(tells_of_ice, started_at) filter (where message is not null) as begins_with_ice
    from segments
    group by event_id
),

unexplained as (
    select
        stops.event_id,
        stops.turbine,
        cast(unnest(generate_series(
            {{ slot_of('stops.started_at') }}, {{ slot_of('stops.ended_at - to_seconds(1)') }}
        )) as integer) as slot,
        {{ slot_of('stops.started_at', plus_s=settling_s) }} as settled_slot
    from {{ ref('int_stops') }} as stops
    semi join told on stops.event_id = told.event_id and not told.has_text
    anti join {{ ref('int_interventions') }} as work on stops.event_id = work.event_id
    cross join {{ ref('int_slot_grid') }} as grid
    where list_has_all(['unclassified', 'out_of_environmental_specification'], stops.categories)
),

conditions as (
    select
        unexplained.event_id,
        avg(slots.ambient_temp_c) filter (where slots.slot <= unexplained.settled_slot) as first_temp_c,
        avg(slots.wind_speed_ms) filter (where slots.slot <= unexplained.settled_slot) as first_wind_ms,
        avg(slots.ambient_temp_c) as mean_temp_c
    from unexplained
    inner join {{ ref('int_slots') }} as slots
        on unexplained.turbine = slots.turbine and unexplained.slot = slots.slot
    group by unexplained.event_id
),

in_wind as (
    select conditions.* from conditions
    cross join {{ ref('stg_settings') }} as settings
    where coalesce(conditions.first_wind_ms between settings.cut_in_wind_ms and {{ var('storm_stop_wind_ms') }}, true)
),

{% for name, rows, temperature in [
    ('stop_counts', 'in_wind', 'first_temp_c'), ('slot_counts', ref('int_slots'), 'ambient_temp_c'),
] %}
    {{ name }} as (
        select
            count(*) filter (where {{ is_freezing(temperature) }}) as cold,
            count(*) filter (where {{ temperature }} > {{ var('ice_free_c') }}) as warm
        from {{ rows }}
    ),
{% endfor %}

by_the_cold as (
    select in_wind.event_id from in_wind
    cross join stop_counts
    cross join slot_counts
    where
        {{ is_freezing('in_wind.first_temp_c') }} and in_wind.mean_temp_c <= {{ var('ice_free_c') }}
        and (
            stop_counts.warm < {{ least_mild_stops }}
            or stop_counts.cold / slot_counts.cold
            >= {{ least_times_the_mild_rate }} * stop_counts.warm / slot_counts.warm
        )
)

select
    segments.event_id,
    segments.started_at as segment_at
from segments
inner join told on segments.event_id = told.event_id
where
    (told.begins_with_ice or segments.event_id in (select by_the_cold.event_id from by_the_cold))
    and (segments.message is null or segments.tells_of_ice)
