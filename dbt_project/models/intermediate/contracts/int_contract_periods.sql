-- One row per contract and month, contract year, and year to date for each day. None goes beyond the data.
-- The shortfall is the energy that the guarantee would have added. A contract is settled by the year, so a month has no
-- compensation.
{% set summed = [
    'available_h', 'down_h', 'left_out_h', 'up_h', 'unclassified_h', 'doubtful_h', 'lost_energy_unknown_h',
    'metered_up_h', 'energy_mwh', 'excused_mwh', 'charged_mwh',
] %}

with periods as (
    {% for period, first, next in [('month', 'first_day', 'next_day'), ('year', 'year_start', 'year_end')] %}
        select
            contract,
            '{{ period }}' as period,
            {{ first }} as period_start,
            {{ next }} as due_end,
            least({{ next }}, max(max(day)) over (partition by contract) + 1) as period_end,
            sum(columns({{ summed }}))
        from {{ ref('int_contract_sums') }}
        group by contract, {{ first }}, {{ next }}
        union all
    {% endfor %}
    select
        contract,
        'to_date' as period,
        year_start as period_start,
        year_end as due_end,
        day + 1 as period_end,
        sum(columns({{ summed }})) over (partition by contract, year_start order by day)
    from {{ ref('int_contract_sums') }}
),

measured as (
    select
        periods.*,
        contracts.* exclude (contract),  -- noqa: RF02
        periods.available_h + periods.down_h + periods.left_out_h as observed_h,
        case
            when periods.energy_mwh is not null and {{ is_metered('periods.metered_up_h', 'periods.up_h') }}
                then greatest(periods.energy_mwh, 0)
        end as produced_mwh,
        case
            when {{ is_priced('periods.lost_energy_unknown_h', 'observed_h') }}
                then produced_mwh + periods.excused_mwh + periods.charged_mwh
        end as possible_mwh,
        case contracts.basis
            when 'time' then periods.available_h / nullif(periods.available_h + periods.down_h, 0)
            else 1 - periods.charged_mwh / nullif(possible_mwh, 0)
        end as availability,
        settings.timezone
    from periods
    inner join {{ ref('stg_contracts') }} as contracts on periods.contract = contracts.contract
    cross join {{ ref('stg_settings') }} as settings
),

settled as (
    select
        *,
        if(availability >= guarantee, 0, guarantee - availability) as missed,
        case
            when missed = 0 then 0
            when basis = 'time' then missed * produced_mwh / nullif(availability, 0)
            else missed * possible_mwh
        end as shortfall_mwh,
        coalesce(per_mwh * shortfall_mwh, per_point * 100 * missed) as uncapped
    from measured
),

expected as (
    select
        settled.contract,
        settled.period,
        settled.period_start,
        settled.period_end,
        sum(greatest({{ hours(
            'greatest(' ~ to_utc('settled.period_start', 'settled.timezone') ~ ', machines.started_at)',
            'least(' ~ to_utc('settled.period_end', 'settled.timezone') ~ ', machines.ended_at)'
        ) }}, 0)) as turbine_h
    from settled
    cross join {{ ref('stg_machines') }} as machines
    group by all
)

select
    settled.contract,
    settled.period,
    settled.period_start,
    settled.period_end,
    settled.period_end = settled.due_end as is_complete,
    settled.basis,
    settled.availability,
    settled.guarantee,
    settled.shortfall_mwh,
    case
        when settled.period <> 'month' and settled.uncapped is not null then least(settled.uncapped, settled.cap)
    end as compensation,
    settled.available_h,
    settled.down_h,
    settled.left_out_h,
    settled.unclassified_h,
    settled.doubtful_h,
    settled.observed_h / expected.turbine_h as coverage,
    settled.energy_mwh,
    if(settled.possible_mwh is null, null, settled.excused_mwh) as excused_mwh,
    if(settled.possible_mwh is null, null, settled.charged_mwh) as charged_mwh
from settled
inner join expected
    on
        settled.contract = expected.contract and settled.period = expected.period
        and settled.period_start = expected.period_start and settled.period_end = expected.period_end
