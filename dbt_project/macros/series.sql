{# The rows of a series, each with the `step_s` for which it holds. `rows` has `time`, and the columns `by`.

   A row holds until the next, unless that is further off than the steps beside it: then there is a hole, and the row holds
   for one step. So does the last. Where most steps differ from their neighbours, as by day and night, each row holds until
   the next, and the last for the longest step. A series `is_tariff` if its steps are over a month, or uneven and about one. #}
{% macro with_steps(rows, by) -%}
    {% set slack = 1.11 %}
    {% set longest_month_s = 32 * 86400 %}
    select
        * exclude (next_s, is_even, is_regular),
        case
            when not is_regular then coalesce(next_s, max(next_s) over whole_series)
            when is_even then next_s
            when lag(is_even) over in_order then least(next_s, lag(next_s) over in_order)
            else least(next_s, cast(usual_s as bigint))
        end as step_s,
        coalesce(usual_s > if(is_regular, {{ longest_month_s }}, {{ var('shortest_month_s') }}), true) as is_tariff
    from (
        select
            *,
            median(next_s) over whole_series as usual_s,
            coalesce(avg(if(is_even, 1, 0)) filter (where next_s is not null) over whole_series >= 0.5, false) as is_regular
        from (
            select
                *,
                next_s / lag(next_s) over in_order between 1 / {{ slack }} and {{ slack }}
                or next_s / lead(next_s) over in_order between 1 / {{ slack }} and {{ slack }} as is_even
            from (
                select *, date_diff('second', time, lead(time) over (partition by {{ by }} order by time)) as next_s
                from {{ rows }}
            )
            window in_order as (partition by {{ by }} order by time)
        )
        window whole_series as (partition by {{ by }})
    )
    window whole_series as (partition by {{ by }}), in_order as (partition by {{ by }} order by time)
{%- endmacro %}

{# One row per reading of `weather` or `forecast`, measure and hour that it holds for. Wind and waves may each have
   their own step. `height_m` is that of the wind, and `hub_reading` the reading at the hub's height, by a power law. #}
{% macro weather_hours(table, by) -%}
    {% set longest_hold_s = 6 * 3600 %}
    with readings as (
        select
            {{ by }},
            time,
            measure,
            avg(reading) as reading,
            max(interval_s) as interval_s,
            max(wind_height_m) filter (where measure = 'wind_speed_ms') as height_m
        from {{ table }} unpivot (reading for measure in (wind_speed_ms, wave_height_m))
        group by all
    )

    select
        stepped.{{ by }},
        stepped.measure,
        stepped.reading,
        stepped.height_m,
        stepped.reading * coalesce(pow(settings.hub_height_m / stepped.height_m, {{ var('wind_shear') }}), 1) as hub_reading,
        date_trunc('hour', stepped.time) + to_hours(unnest(range(greatest(
            least(coalesce(stepped.step_s, 0), {{ longest_hold_s }}), stepped.interval_s, 3600
        ) // 3600))) as hour_at
    from ({{ with_steps('readings', by ~ ', measure') }}) as stepped
    cross join {{ source('raw', 'settings') }} as settings
{%- endmacro %}
