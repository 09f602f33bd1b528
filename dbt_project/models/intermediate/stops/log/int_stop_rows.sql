-- One row per stop in the log.
-- In a log of states, one with no category takes its name and category from a row that changes no state, has a category
-- and was logged in the seconds around it. A fault counts last there, since any stop may set one off. The states that
-- follow without a restart keep that name. `naming_row_id` is the row that gives it.
{{ config(materialized='view_in_place') }}
{% set cause_within_s = 30 %}

with stops as (
    select * from {{ ref('stg_events') }}
    where is_stop
),

causes as (
    select
        *,
        unnest([-1, 0, 1]) + cast(epoch(started_at) as bigint) // {{ cause_within_s }} as moment
    from {{ ref('stg_events') }}
    where is_from_states and not is_stop and not is_restart and iec_category <> 'generating'
),

named as (
    select
        stops.row_id,
        arg_min(
            struct_pack(causes.row_id, causes.code, causes.message, causes.iec_category, causes.file, causes.line),
            (
                {{ is_fault('causes.iec_category') }},
                abs(date_diff('second', stops.started_at, causes.started_at)),
                causes.row_id
            )
        ) as cause
    from stops
    inner join causes
        on
            stops.turbine = causes.turbine
            and cast(epoch(stops.started_at) as bigint) // {{ cause_within_s }} = causes.moment
            and abs(date_diff('second', stops.started_at, causes.started_at)) <= {{ cause_within_s }}
    where stops.is_from_states and stops.iec_category is null
    group by stops.row_id
),

stepped as (
    select
        stops.*,
        named.cause,
        coalesce(stops.started_at > lag(stops.ended_at) over in_order, true) as follows_restart
    from stops
    left join named on stops.row_id = named.row_id
    window in_order as (partition by stops.turbine, stops.is_from_states order by stops.started_at, stops.row_id)
),

spelled as (
    select
        *,
        count_if(follows_restart) over (partition by turbine, is_from_states order by started_at, row_id) as spell
    from stepped
),

carried as (
    select
        *,
        if(is_from_states and iec_category is null, last_value(cause ignore nulls) over in_spell, null) as spell_cause
    from spelled
    window in_spell as (partition by turbine, is_from_states, spell order by started_at, row_id)
)

select
    row_id,
    turbine,
    started_at,
    ended_at,
    {% for name in ['code', 'message', 'iec_category', 'file', 'line'] %}
        if(spell_cause is null, {{ name }}, spell_cause['{{ name }}']) as {{ name }},
    {% endfor %}
    coalesce(spell_cause['row_id'], row_id) as naming_row_id,
    is_restart,
    is_from_states
from carried
