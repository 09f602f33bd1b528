-- One row per spell of underperformance: its likely reason, and all that `shortfall_curves` shows, in words.
-- Pitch and rotor speed are judged in partial load, where a sound turbine's are fixed.
-- A shortfall is confined to some weather if it is far deeper there than in the rest, and both hold enough wind.
-- A visit, or a change that the site lists, counts if the shortfall set in as a step, and at most one windy day lies
-- between the two.
{% set least_speed_share = 0.02 %}
{% set least_hours = 48 %}
{% set least_side_share = 0.15 %}
{% set least_depth_ratio = 3 %}
{% set least_extra_shortfall = 0.1 %}
{% set quadrant_deg = 90 %}
{% set step_days = 10 %}
{% set most_days_from_visit = 4 %}

with spells as (
    select
        *,
        first_slot as episode
    from {{ at_turbines(ref('int_weak_spans')) }} as spans
    where is_loss
),

curves as (
    select * from {{ ref('shortfall_curves') }}
),

settings as (
    select
        turbine,
        episode,
        sign,
        {{ weighted_mean('(measured - expected)', 'hours') }} as difference,
        difference / nullif({{ weighted_mean('expected', 'hours') }}, 0) as share
    from curves
    where sign in ('pitch', 'rotor_speed') and step_at <= {{ var('partial_load_share') }}
    group by turbine, episode, sign
    having sum(hours) >= {{ least_hours }}
),

-- Each direction is tried as the middle of a quadrant.
sides as (
    select
        curves.*,
        middles.step_at as middle_deg,
        abs((curves.step_at - middles.step_at + 540) % 360 - 180) < {{ quadrant_deg }} / 2 as is_inside
    from curves
    inner join curves as middles
        on curves.turbine = middles.turbine and curves.episode = middles.episode and curves.sign = middles.sign
    where curves.sign = 'direction'
    union all by name
    select
        * replace ('freezing' as sign),
        {{ is_freezing('step_at') }} as is_inside
    from curves
    where sign = 'temperature'
),

contrasts as (
    select
        turbine,
        episode,
        sign,
        middle_deg,
        {% for side, condition in [('inside', 'is_inside'), ('outside', 'not is_inside')] %}
            1 - sum(measured * hours) filter (where {{ condition }})
            / sum(expected * hours) filter (where {{ condition }}) as {{ side }}_shortfall,
            coalesce(sum(hours) filter (where {{ condition }}), 0) as {{ side }}_h,
        {% endfor %}
        sum(if(is_inside, expected * hours, 0)) / sum(expected * hours) as inside_share
    from sides
    group by turbine, episode, sign, middle_deg
),

confined as (
    select * from contrasts
    where
        least(inside_h, outside_h) >= {{ least_hours }}
        and least(inside_share, 1 - inside_share) >= {{ least_side_share }}
        and inside_shortfall >= {{ least_depth_ratio }} * outside_shortfall
        and inside_shortfall - greatest(outside_shortfall, 0) >= {{ least_extra_shortfall }}
    qualify
        row_number() over (
            partition by turbine, episode, sign order by round(outside_shortfall - inside_shortfall, 6), middle_deg
        ) = 1
),

onsets as (
    select
        turbine,
        episode,
        coalesce(min(step_at) filter (where step_at > 0), 0) as next_day,
        coalesce(list_sort(list(step_at) filter (where step_at < 0))[-2], 0) as earlier_day,
        sum(measured) filter (where step_at < 0) / sum(expected) filter (where step_at < 0)
        - sum(measured) filter (where step_at >= 0) / sum(expected) filter (where step_at >= 0) as fall
    from curves
    where sign = 'day' and step_at >= -{{ step_days }} and step_at < {{ step_days }}
    group by turbine, episode
),

works as (
    select
        turbine,
        from_at as worked_at,
        'the visit' as work
    from {{ ref('int_visits') }}
    union all
    select
        turbine,
        coalesce(ended_at, started_at) as worked_at,
        'the change "' || name || '"' as work
    from {{ ref('stg_changes') }}
),

visited as (
    select
        spells.turbine,
        spells.episode,
        works.work,
        cast({{ to_local('works.worked_at', 'farm.timezone') }} as date) as visited_on,
        visited_on - spells.first_day as days_after
    from spells
    inner join onsets on spells.turbine = onsets.turbine and spells.episode = onsets.episode
    inner join works on spells.turbine = works.turbine
    cross join {{ ref('stg_settings') }} as farm
    where
        onsets.fall >= spells.shortfall * 2 / 3 and abs(days_after) <= {{ most_days_from_visit }}
        and days_after between onsets.earlier_day + 1 and onsets.next_day
),

findings as (
    select
        turbine,
        episode,
        sign,
        if(sign = 'pitch', printf(
            'At the same power, its blades were pitched %.1f° %s than those of the other turbines.',
            abs(difference), if(difference > 0, 'more', 'less')
        ), printf(
            'At the same power, its rotor turned %.0f%% %s than those of the other turbines.',
            100 * abs(share), if(share > 0, 'faster', 'slower')
        )) as finding
    from settings
    where if(sign = 'pitch', abs(difference) >= {{ var('off_pitch_deg') }}, abs(share) >= {{ least_speed_share }})
    union all
    select
        turbine,
        episode,
        sign,
        printf(
            'It fell %.0f%% short in %s, and %.0f%% otherwise.',
            100 * inside_shortfall,
            if(sign = 'freezing', 'freezing weather', printf(
                'wind from %.0f° to %.0f°',
                (middle_deg + 360 - {{ quadrant_deg }} / 2) % 360, (middle_deg + {{ quadrant_deg }} / 2) % 360
            )),
            100 * greatest(outside_shortfall, 0)
        ) as finding
    from confined
    union all
    select
        turbine,
        episode,
        sign,
        printf('It froze for %.0f%% of this time.', 100 * inside_h / (inside_h + outside_h)) as finding
    from contrasts
    where sign = 'freezing' and inside_share > 1 - {{ least_side_share }}
    union all
    select
        turbine,
        episode,
        'visit' as sign,
        arg_min(
            'It set in as a step, at ' || work || ' of ' || strftime(visited_on, '%-d %B %Y') || '.',
            (abs(days_after), days_after, work)
        ) as finding
    from visited
    group by turbine, episode
),

ranked as (
    select
        *,
        list_position(['pitch', 'direction', 'freezing', 'rotor_speed', 'visit'], sign) as place
    from findings
)

select
    spells.turbine,
    cast(spells.episode as bigint) as episode,
    coalesce(arg_min(ranked.sign, ranked.place), 'none_shows') as likely_reason,
    coalesce(string_agg(ranked.finding, ' ' order by ranked.place), 'No reason shows in the data.') as finding
from spells
left join ranked on spells.turbine = ranked.turbine and spells.episode = ranked.episode
group by spells.turbine, spells.episode
