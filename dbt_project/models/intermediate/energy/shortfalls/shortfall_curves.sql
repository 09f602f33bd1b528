-- One row per spell of underperformance, sign and step: what the turbine showed, and what was expected of it.
-- `pitch` and `rotor_speed` go by its power. Expected is what the other turbines of its rating showed on those days,
-- plus its usual difference from them.
-- `direction` and `temperature` give its power. Expected is its curve's, times its usual share of that there.
-- `day` gives its energy in full-load hours, by the days since the spell began.
{% set power_step = 0.1 %}
{% set sector_deg = 30 %}
{% set temperature_step_c = 2 %}
{% set days_around = 28 %}

with spells as (
    select * from {{ at_turbines(ref('int_weak_spans')) }} as spans
    where is_loss
),

settings_by_day as materialized (
    {% for sign, column in [('pitch', 'pitch_deg'), ('rotor_speed', 'rotor_speed_rpm')] %}
        select
            '{{ sign }}' as sign,
            sums.turbine as machine,
            spells.first_slot as episode,
            sums.day,
            round(sums.running_share / sums.running_slots / {{ power_step }}) * {{ power_step }} as step_at,
            sums.{{ column }} as reading,
            sums.running_h as hours
        from {{ ref('int_slot_sums') }} as sums
        left join spells on sums.turbine = spells.machine and sums.day between spells.first_day and spells.last_day
        where
            sums.{{ column }} is not null and exists (select any_spell.machine from spells as any_spell)
            and step_at between {{ power_step }} and {{ var('near_rated_share') }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

usual_settings as (
    select
        sign,
        machine,
        step_at,
        median(reading) as reading
    from settings_by_day
    where episode is null
    group by all
),

own_settings as (
    select
        sign,
        machine,
        episode,
        step_at,
        median(reading) as measured,
        sum(hours) as hours
    from settings_by_day
    where episode is not null
    group by all
),

-- Each of the others is measured from its own usual setting.
others_moves as (
    select
        others.sign,
        spells.machine,
        spells.first_slot as episode,
        others.step_at,
        median(others.reading - usual.reading) as moved_by
    from spells
    inner join {{ ref('stg_machines') }} as alike
        on spells.rated_power_kw = alike.rated_power_kw and spells.turbine <> alike.turbine
    inner join settings_by_day as others
        on alike.machine = others.machine and others.day between spells.first_day and spells.last_day
    inner join usual_settings as usual
        on others.sign = usual.sign and others.machine = usual.machine and others.step_at = usual.step_at
    where others.episode is null
    group by all
),

settings as (
    select
        own_settings.*,
        usual.reading + moves.moved_by as expected
    from own_settings
    inner join usual_settings as usual
        on
            own_settings.sign = usual.sign and own_settings.machine = usual.machine
            and own_settings.step_at = usual.step_at
    inner join others_moves as moves
        on
            own_settings.sign = moves.sign and own_settings.machine = moves.machine
            and own_settings.episode = moves.episode and own_settings.step_at = moves.step_at
),

-- Of the time outside its spells, a sample serves.
by_weather as (
    select
        slots.turbine as machine,
        spells.first_slot as episode,
        slots.power_share,
        slots.metered_s,
        curves.power_share as curve_share,
        unnest(['direction', 'temperature']) as sign,
        unnest([
            round((slots.wind_direction_deg + 360) / {{ sector_deg }}) * {{ sector_deg }} % 360,
            round(slots.ambient_temp_c / {{ temperature_step_c }}) * {{ temperature_step_c }}
        ]) as step_at
    from {{ ref('int_free_slots') }} as slots
    left join spells on slots.turbine = spells.machine and slots.slot between spells.first_slot and spells.last_slot
    inner join {{ ref('power_curves') }} as curves
        on
            slots.turbine = curves.turbine and curves.method = 'power_curve'
            and {{ wind_bin(at_density('slots.wind_speed_ms', 'slots.ambient_temp_c')) }} = curves.wind_speed_ms
    cross join {{ ref('int_slot_grid') }} as grid
    where
        slots.turbine in (select weak.machine from spells as weak)
        and curves.power_share > {{ var('sure_power_share') }}
        and (spells.machine is not null or slots.slot % grid.fit_every = 0)
),

weather as (
    select
        sign,
        machine,
        episode,
        step_at,
        avg(power_share) as measured,
        sum(metered_s) / 3600 as hours,
        avg(curve_share) * coalesce(
            sum(if(episode is null, sum(power_share), null)) over at_step
            / sum(if(episode is null, sum(curve_share), null)) over at_step,
            1
        ) as expected
    from by_weather
    where step_at is not null
    group by sign, machine, episode, step_at
    window at_step as (partition by sign, machine, step_at)
),

days as (
    select
        'day' as sign,
        spells.machine,
        spells.first_slot as episode,
        compared.day - spells.first_day as step_at,
        compared.expected_h * (1 - compared.by_sisters) as measured,
        compared.expected_h as expected
    from spells
    inner join {{ ref('int_compared_days') }} as compared
        on spells.machine = compared.turbine and abs(compared.day - spells.first_day) <= {{ days_around }}
),

signs as (
    select * from settings
    union all by name
    select * from weather
    union all by name
    select * from days
)

select
    spells.turbine,
    cast(signs.episode as bigint) as episode,
    signs.sign,
    round(signs.step_at, 6) as step_at,
    signs.measured,
    signs.expected,
    cast(signs.hours as double) as hours
from signs
inner join spells on signs.machine = spells.machine and signs.episode = spells.first_slot
