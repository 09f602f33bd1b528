-- One row per turbine and local week (from Monday) or month.
with sums as (
    {% for period in ['week', 'month'] %}
        select
            '{{ period }}' as period,
            days.turbine,
            cast(date_trunc('{{ period }}', days.day) as date) as first_day,
            first_day + to_{{ period }}s(1) as next_day,
            {% for column in ['observed_h', 'down_h', 'technical_up_h', 'technical_down_h', 'lost_energy_unknown_h'] %}
                sum(days.{{ column }}) as {{ column }},
            {% endfor %}
            if(sum(days.down_h) = 0, 0, sum(days.lost_energy_mwh) filter (where days.down_h > 0)) as lost_energy_mwh,
            if(sum(days.technical_down_h) = 0, 0, sum(days.technical_loss_mwh)) as technical_loss_mwh
        from {{ ref('int_turbine_days') }} as days
        where days.observed_h > 0
        group by days.turbine, first_day
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    sums.* exclude (next_day),  -- noqa: RF02
    {{ to_utc('sums.first_day', 'settings.timezone') }} as started_at,
    {{ to_utc('sums.next_day', 'settings.timezone') }} as ended_at
from sums
cross join {{ ref('stg_settings') }} as settings
