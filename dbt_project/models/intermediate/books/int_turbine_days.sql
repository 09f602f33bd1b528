-- One row per turbine and local day, from its first observed day to its last. Every period's figures are sums of these.
-- A month `is_balanced` if its production is known: it has power readings, or the turbine stood still throughout while
-- the farm had SCADA. Its stops are then measured time, in which nothing was made.
{% set least_dark_share = 0.9 %}

with timed as (
    select
        timeline.turbine,
        timeline.day,
        timeline.month,
        sum(if(timeline.iec_category = 'generating', timeline.duration_h, 0)) as up_h,
        sum(if(timeline.iec_category in ('generating', 'information_unavailable'), 0, timeline.duration_h)) as down_h,
        sum(if(categories.technical_view = 'available', timeline.duration_h, 0)) as technical_up_h,
        sum(if(categories.technical_view = 'down', timeline.duration_h, 0)) as technical_down_h,
        sum(if(timeline.iec_category = 'unclassified', timeline.duration_h, 0)) as unclassified_h,
        {% for column in ['lost_energy_mwh', 'lost_revenue'] %}
            if(down_h = 0 and up_h > 0, 0, sum(timeline.{{ column }})) as {{ column }},
        {% endfor %}
        sum(timeline.lost_energy_unknown_h) as lost_energy_unknown_h,
        sum(timeline.lost_energy_mwh) filter (where categories.technical_view = 'available') as excused_mwh,
        sum(timeline.lost_energy_mwh) filter (where categories.technical_view = 'down') as technical_loss_mwh
    from {{ ref('int_daily_timeline') }} as timeline
    inner join {{ ref('iec_categories') }} as categories on timeline.iec_category = categories.iec_category
    group by timeline.turbine, timeline.day, timeline.month
),

near_readings as (
    select distinct cast(month + to_months(unnest([-1, 0, 1])) as date) as month from {{ ref('int_daily_energy') }}
),

joined as (
    select
        timed.*,
        energy.* exclude (turbine, day, month),  -- noqa: RF02
        timed.up_h + timed.down_h as observed_h,
        coalesce(doubtful.maybe_up_h, 0) as maybe_up_h,
        coalesce(doubtful.maybe_down_h, 0) as maybe_down_h,
        count(energy.energy_mwh) over in_month > 0 or (
            near_readings.month is not null
            and sum(timed.down_h) over in_month > {{ least_dark_share }} * sum(timed.up_h + timed.down_h) over in_month
        ) as is_balanced
    from timed
    left join {{ ref('int_daily_energy') }} as energy on timed.turbine = energy.turbine and timed.day = energy.day
    left join {{ ref('int_doubtful_days') }} as doubtful
        on timed.turbine = doubtful.turbine and timed.day = doubtful.day
    left join near_readings on timed.month = near_readings.month
    window in_month as (partition by timed.turbine, timed.month)
),

measured as (
    select
        * replace (
            {% for column in ['full_load_h', 'energy_mwh', 'revenue', 'metered_up_h'] %}
                coalesce(joined.{{ column }}, if(joined.is_balanced and joined.down_h > 0, 0, null))
                    as {{ column }}{{ ',' if not loop.last }}
            {% endfor %}
        ),
        if(joined.is_balanced, coalesce(joined.metered_up_h, 0) + joined.down_h, 0) as measured_h
    from joined
)

select
    *,
    if(is_balanced, measured_h - lost_energy_unknown_h, 0) as accounted_h,
    coalesce(
        {{ is_metered('sum(metered_up_h) over in_month', 'sum(up_h) over in_month') }}
        and {{ is_priced('sum(lost_energy_unknown_h) over in_month', 'sum(observed_h) over in_month') }},
        false
    ) as has_energy_availability
from measured
window in_month as (partition by turbine, month)
