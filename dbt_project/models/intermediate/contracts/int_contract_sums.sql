-- One row per contract and month with observed time: the hours and the energy that its availability is made of.
-- A running loss counts only in a contract that lists it.
with months as (
    select * from {{ ref('int_contract_months') }}
),

timed as (
    select
        contract,
        first_day,
        max(ended_at) as observed_to,
        {% for view in ['available', 'down', 'left_out'] %}
            sum(if(counts_as = '{{ view }}', duration_h, 0)) as {{ view }}_h,
        {% endfor %}
        sum(if(iec_category = 'generating', duration_h, 0)) as up_h,
        sum(if(iec_category = 'unclassified', duration_h, 0)) as unclassified_h,
        sum(if(counts_as = 'left_out', 0, lost_energy_unknown_h)) as lost_energy_unknown_h,
        coalesce(sum(lost_energy_mwh) filter (where counts_as = 'available'), 0) as excused_mwh,
        coalesce(sum(lost_energy_mwh) filter (where counts_as = 'down'), 0) as charged_mwh
    from {{ ref('int_contract_time') }}
    group by contract, first_day
),

produced as (
    select
        months.contract,
        months.first_day,
        sum(days.energy_mwh) as energy_mwh,
        sum(days.metered_up_h) as metered_up_h
    from {{ ref('int_daily_energy') }} as days
    inner join months on days.month = months.month and days.day >= months.first_day and days.day < months.next_day
    group by all
),

running as (
    select
        months.contract,
        months.first_day,
        sum(days.lost_energy_mwh) filter (where views.counts_as = 'available') as excused_mwh,
        sum(days.lost_energy_mwh) filter (where views.counts_as = 'down') as charged_mwh
    from {{ ref('int_running_days') }} as days
    inner join months on days.month = months.month and days.day >= months.first_day and days.day < months.next_day
    inner join {{ ref('stg_contract_views') }} as views
        on months.contract = views.contract and days.loss = views.category
    group by all
),

doubts as (
    {{ merge_spans(ref('int_doubtful_time'), by='turbine, month') }}
),

doubtful as (
    select
        months.contract,
        months.first_day,
        sum({{ shared_hours('doubts', 'months') }}) as doubtful_h
    from doubts
    inner join months on doubts.month = months.month
    group by all
)

select
    timed.* replace (
        timed.excused_mwh + coalesce(running.excused_mwh, 0) as excused_mwh,
        timed.charged_mwh + coalesce(running.charged_mwh, 0) as charged_mwh
    ),
    months.next_day,
    months.year_start,
    months.year_end,
    produced.energy_mwh,
    coalesce(produced.metered_up_h, 0) as metered_up_h,
    coalesce(doubtful.doubtful_h, 0) as doubtful_h
from timed
inner join months on timed.contract = months.contract and timed.first_day = months.first_day
{% for part in ['produced', 'running', 'doubtful'] %}
    left join {{ part }} on timed.contract = {{ part }}.contract and timed.first_day = {{ part }}.first_day
{% endfor %}
