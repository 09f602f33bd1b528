-- One row per contract and day with observed time: the hours and the energy that its availability is made of.
-- A running loss counts only in a contract that lists it.
with timed as (
    select
        contract,
        day,
        {% for view in ['available', 'down', 'left_out'] %}
            sum(if(counts_as = '{{ view }}', duration_h, 0)) as {{ view }}_h,
        {% endfor %}
        sum(if(iec_category = 'generating', duration_h, 0)) as up_h,
        sum(if(iec_category = 'unclassified', duration_h, 0)) as unclassified_h,
        sum(if(counts_as = 'left_out', 0, lost_energy_unknown_h)) as lost_energy_unknown_h,
        coalesce(sum(lost_energy_mwh) filter (where counts_as = 'available'), 0) as excused_mwh,
        coalesce(sum(lost_energy_mwh) filter (where counts_as = 'down'), 0) as charged_mwh
    from {{ ref('int_contract_time') }}
    group by contract, day
),

produced as (
    select
        day,
        sum(energy_mwh) as energy_mwh,
        sum(metered_up_h) as metered_up_h
    from {{ ref('int_daily_energy') }}
    group by day
),

running as (
    select
        views.contract,
        days.day,
        sum(days.lost_energy_mwh) filter (where views.counts_as = 'available') as excused_mwh,
        sum(days.lost_energy_mwh) filter (where views.counts_as = 'down') as charged_mwh
    from {{ ref('int_running_days') }} as days
    inner join {{ ref('stg_contract_views') }} as views on days.loss = views.category
    group by all
),

doubtful as (
    select
        day,
        sum(maybe_up_h + maybe_down_h) as doubtful_h
    from {{ ref('int_doubtful_days') }}
    group by day
)

select
    timed.* replace (
        timed.excused_mwh + coalesce(running.excused_mwh, 0) as excused_mwh,
        timed.charged_mwh + coalesce(running.charged_mwh, 0) as charged_mwh
    ),
    calendar.* exclude (contract, day),  -- noqa: RF02
    produced.energy_mwh,
    coalesce(produced.metered_up_h, 0) as metered_up_h,
    coalesce(doubtful.doubtful_h, 0) as doubtful_h
from timed
inner join {{ ref('int_contract_calendar') }} as calendar
    on timed.contract = calendar.contract and timed.day = calendar.day
left join running on timed.contract = running.contract and timed.day = running.day
left join produced on timed.day = produced.day
left join doubtful on timed.day = doubtful.day
