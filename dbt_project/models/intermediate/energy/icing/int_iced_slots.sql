-- One row per turbine and slot in which it ran with ice, with the share of rated power that this lost.
-- After IEA Wind Task 19: three slots in a row lie under the tenth percentile of its mild curve while it freezes. Such
-- runs are one spell while they follow within three hours. A cap that only the power shows belongs to the spell if it
-- is hardly deeper than the rest of it.
-- The rule also fires in mild weather, so only the excess over that counts, by four-week period. The mild rate is that
-- of the period itself, so that a turbine that is weak in any weather is not called iced. With little mild wind there,
-- it leans on the rate of the periods before.
{% set least_run = 3 %}
{% set longest_pause_s = 3 * 3600 %}
{% set most_cap_depths = 1.5 %}
{% set least_times_the_mild_rate = 2 %}
{% set least_lost_full_load_h = 0.1 %}
{% set earlier_rate_counts_for_h = 24 %}

with cold_periods as (
    select
        turbine,
        period
    from {{ ref('int_machine_slots') }}
    where {{ is_freezing('ambient_temp_c') }} and power_share is not null
    group by turbine, period
    having sum(metered_s) / 3600 >= {{ var('least_cold_h') }}
),

readings as not materialized (
    select
        slots.*,
        capped.slot is not null as seems_capped,
        {{ is_freezing('slots.ambient_temp_c') }} as is_cold,
        {{ at_density('slots.wind_speed_ms', 'slots.ambient_temp_c') }} as wind_ms
    from {{ ref('int_machine_slots') }} as slots
    semi join cold_periods on slots.turbine = cold_periods.turbine and slots.period = cold_periods.period
    anti join
        {{ ref('int_stopped_seconds') }} as stopped
        on slots.turbine = stopped.turbine and slots.slot = stopped.slot
    left join {{ ref('int_capped_slots') }} as capped on slots.turbine = capped.turbine and slots.slot = capped.slot
    where
        slots.power_share > {{ var('idle_share') }} and coalesce(capped.evidence in ('power', 'farm_power'), true)
        and ({{ is_freezing('slots.ambient_temp_c') }} or {{ is_mild('slots.ambient_temp_c') }})
),

judged as materialized (
    select
        readings.turbine,
        readings.period,
        readings.slot,
        readings.is_cold,
        readings.seems_capped,
        readings.power_share,
        curves.usual_share + 2 * (readings.wind_ms - curves.from_wind_ms) * curves.usual_rise as could_share,
        could_share - readings.power_share as short_share,
        readings.power_share < curves.floor_share + 2 * (readings.wind_ms - curves.from_wind_ms) * curves.floor_rise
        and short_share > {{ var('sure_power_share') }} as is_low,
        is_low and not readings.seems_capped as shows_depth
    from readings
    inner join {{ ref('int_mild_curves') }} as curves
        on readings.turbine = curves.turbine and floor(2 * readings.wind_ms) / 2 = curves.from_wind_ms
),

low_runs as (
    select
        turbine,
        is_cold,
        min(slot) as first_slot,
        max(slot) as last_slot
    from (
        select
            *,
            slot - row_number() over (partition by turbine, is_cold order by slot) as run
        from judged
        where is_low
    ) as numbered
    group by turbine, is_cold, run
    having count(*) >= {{ least_run }}
),

paused as (
    select
        low_runs.*,
        (low_runs.first_slot - lag(low_runs.last_slot) over in_order - 1) * grid.slot_s <= {{ longest_pause_s }}
            as continues,
        if(continues, lag(low_runs.last_slot) over in_order + 1, low_runs.first_slot) as from_slot
    from low_runs
    cross join {{ ref('int_slot_grid') }} as grid
    window in_order as (partition by low_runs.turbine, low_runs.is_cold order by low_runs.first_slot)
),

spell_slots as (
    select
        turbine,
        is_cold,
        max(if(continues, null, first_slot)) over (partition by turbine, is_cold order by first_slot) as episode,
        cast(unnest(generate_series(from_slot, last_slot)) as integer) as slot
    from paused
),

found as materialized (
    select
        judged.*,
        spell_slots.episode
    from judged
    inner join spell_slots
        on
            judged.turbine = spell_slots.turbine and judged.slot = spell_slots.slot
            and judged.is_cold = spell_slots.is_cold
    window in_spell as (partition by judged.turbine, spell_slots.episode)
    qualify
        count_if(judged.shows_depth) over in_spell >= {{ least_run }} and (
            not judged.seems_capped
            or judged.short_share * sum(if(judged.shows_depth, judged.could_share, 0)) over in_spell
            <= {{ most_cap_depths }} * judged.could_share
            * sum(if(judged.shows_depth, judged.short_share, 0)) over in_spell
        )
),

totals as (
    select
        turbine,
        period,
        {% for weather, condition in [('cold', 'is_cold'), ('mild', 'not is_cold')] %}
            {% for name in ['could', 'in_spells', 'short'] %}
                coalesce(sum({{ name }}) filter (where {{ condition }}), 0) as {{ weather }}_{{ name }},
            {% endfor %}
        {% endfor %}
        {{ earlier_rate_counts_for_h }} * 3600 / (select grid.slot_s from {{ ref('int_slot_grid') }} as grid) as weight
    from (
        select
            turbine,
            period,
            is_cold,
            could_share as could,
            0 as in_spells,
            0 as short
        from judged
        where not seems_capped
        union all
        select
            turbine,
            period,
            is_cold,
            if(seems_capped, could_share, 0) as could,
            could_share as in_spells,
            short_share as short
        from found
    ) as shares
    group by turbine, period
),

-- Chance can only add spells to the time that has no ice, which the time outside spells stands for.
excesses as (
    select
        *,
        coalesce(sum(mild_short) over so_far / nullif(sum(mild_could) over so_far, 0), 0) as earlier_rate,
        greatest(mild_short + weight * earlier_rate, 0) as mild_loss,
        1 - (cold_could - cold_in_spells) * mild_loss / (mild_could - mild_in_spells + weight) / cold_short as ice_share
    from totals
    window so_far as (partition by turbine order by period)
    qualify cold_short > {{ least_times_the_mild_rate }} * cold_could * mild_loss / (mild_could + weight)
)

select
    found.turbine,
    found.slot,
    found.episode,
    found.power_share,
    found.short_share * excesses.ice_share as lost_share
from found
inner join excesses on found.turbine = excesses.turbine and found.period = excesses.period
cross join {{ ref('int_slot_grid') }} as grid
where found.is_cold and excesses.ice_share * excesses.cold_short * grid.slot_s / 3600 >= {{ least_lost_full_load_h }}
