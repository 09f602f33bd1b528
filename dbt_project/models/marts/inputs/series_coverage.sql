-- One row per series of prices or weather that has a value: its ends, and the share of the farm's time that
-- it covers. A forecast is about the time after that, so it has no share.
with spans as (
    select
        'prices' as source,
        'price_per_mwh' as measure,
        started_at,
        ended_at
    from {{ ref('stg_prices') }}
    {% for source, model in [('weather', 'stg_weather'), ('forecast', 'forecast_hours')] %}
        {% for measure in ['wind_speed_ms', 'wave_height_m'] %}
            union all
            select
                '{{ source }}' as source,
                '{{ measure }}' as measure,
                hour_at as started_at,
                hour_at + to_hours(1) as ended_at
            from {{ ref(model) }}
            where {{ measure }} is not null
        {% endfor %}
    {% endfor %}
),

farm as (
    select
        data_from as started_at,
        as_of as ended_at,
        {{ hours('data_from', 'as_of') }} as duration_h
    from {{ ref('data_span') }}
)

select
    spans.source,
    spans.measure,
    min(spans.started_at) as started_at,
    arg_max_null(spans.ended_at, spans.started_at) as ended_at,
    if(spans.source = 'forecast', null, farm.duration_h - sum({{ shared_hours('spans', 'farm') }})) as uncovered_h,
    1 - uncovered_h / nullif(farm.duration_h, 0) as coverage
from spans
cross join farm
group by spans.source, spans.measure, farm.duration_h
