-- One row per log entry which says that its turbine runs again.
-- Words do not tell: "System OK" is also logged during repairs. Where no setting names them, a kind of entry is taken
-- for a restart if it follows most stops, far more often than chance has it, and almost never falls inside one.
{% set follows_within_h = 1 %}
{% set least_followed_share = 0.5 %}
{% set most_entered_share = 0.005 %}
{% set most_chance = 0.001 %}

with stops as (
    select events.* from {{ ref('stg_events') }} as events
    inner join {{ ref('int_data_ends') }} as data_ends on events.turbine = data_ends.turbine
    where events.is_stop and events.ended_at > events.started_at and events.ended_at <= data_ends.log_ended_at
),

spells as (
    {{ merge_spans('stops') }}
),

entries as (
    select
        events.turbine,
        events.started_at,
        coalesce(events.code, events.message) as kind,
        spells.started_at as spell_at,
        events.started_at < spells.ended_at as is_inside,
        events.started_at between spells.ended_at and {{ plus_hours('spells.ended_at', follows_within_h) }} as follows
    from {{ ref('stg_events') }} as events
    asof left join spells on events.turbine = spells.turbine and events.started_at > spells.started_at
    where not events.is_stop and events.is_restart is null
),

by_turbine as (
    select
        kind,
        turbine,
        count(*) as entries,
        count(distinct spell_at) filter (where follows) as followed,
        count(distinct spell_at) filter (where is_inside) as entered
    from entries
    group by kind, turbine
),

spell_counts as (
    select
        turbine,
        count(*) as spell_count
    from spells
    group by turbine
),

exposure as (
    select
        coverage.turbine,
        sum({{ hours('coverage.started_at', 'coverage.ended_at') }}) as covered_h,
        coalesce(any_value(spell_counts.spell_count), 0) as spell_count
    from {{ ref('int_log_coverage') }} as coverage
    left join spell_counts on coverage.turbine = spell_counts.turbine
    group by coverage.turbine
),

learnt as (
    select by_turbine.kind
    from by_turbine
    inner join exposure on by_turbine.turbine = exposure.turbine
    group by by_turbine.kind
    having
        sum(by_turbine.followed) >= greatest({{ least_followed_share }} * sum(exposure.spell_count), 2)
        and sum(by_turbine.entered) <= {{ most_entered_share }} * sum(exposure.spell_count)
        and pow(
            least({{ follows_within_h }} * sum(by_turbine.entries) / sum(exposure.covered_h), 1),
            sum(by_turbine.followed)
        ) < {{ most_chance }}
)

select
    entries.turbine,
    entries.started_at as restarted_at
from entries
semi join learnt on entries.kind = learnt.kind
union all
select
    turbine,
    started_at as restarted_at
from {{ ref('stg_events') }}
where is_restart
