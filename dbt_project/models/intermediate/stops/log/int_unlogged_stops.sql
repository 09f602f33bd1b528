-- One row per span in which SCADA shows a stop, and the log covers the time but has none.
-- It runs from the first sure sign to the last, and is lasting if those add up: calms and storms do not count.
-- A lasting one is taken for a stop, unless the log has the last word, the clocks differ, or the readings are frozen.
-- The latest log row that names a category for most of its time lends it that.
{% set curtailment_words = 'curtail|external(ly)? .*(reduc|limit)|abregel|einspeisemanagement' %}

with pieces as (
    select * from {{ ref('int_evidence') }}
    where is_logged and not is_log_blind and not has_logged_stop and scada_evidence is not null
),

spans as (
    {{ merge_spans('pieces') }}
),

measured as (
    select
        spans.turbine,
        min(pieces.started_at) as started_at,
        max(pieces.ended_at) as ended_at,
        sum({{ hours('pieces.started_at', 'pieces.ended_at') }}) as seen_h
    from pieces
    asof inner join spans on pieces.turbine = spans.turbine and pieces.started_at >= spans.started_at
    where pieces.is_seen_stopped
    group by spans.turbine, spans.started_at
),

on_another_clock as (
    select
        measured.turbine,
        measured.started_at,
        min(offsets.offset_id) as offset_id
    from {{ by_day('measured') }} as measured
    inner join {{ by_day(ref('int_offset_spans')) }} as offsets on {{ overlaps('measured', 'offsets') }}
    group by measured.turbine, measured.started_at
),

inferred as (
    select * from {{ ref('int_scada_stops') }}
    where evidence = 'inferred'
),

judged as (
    select
        measured.*,
        round(measured.seen_h, 6) >= settings.lasting_stop_h as is_lasting,
        measured.started_at < inferred.ended_at as is_inferred,
        coalesce(is_inferred and inferred.is_frozen, false) as is_frozen,
        if(is_inferred, inferred.idle_from, measured.started_at) as idle_from,
        if(is_inferred, inferred.idle_to, measured.ended_at) as idle_to,
        settings.log_has_last_word,
        on_another_clock.offset_id
    from measured
    cross join {{ ref('stg_settings') }} as settings
    left join on_another_clock
        on measured.turbine = on_another_clock.turbine and measured.started_at = on_another_clock.started_at
    asof left join inferred on measured.turbine = inferred.turbine and measured.started_at >= inferred.started_at
),

lasting as (
    select * from judged
    where is_lasting
),

-- A row that is no stop and has no end speaks until the next row. A stop's row speaks for as long as it claimed.
log_rows as (
    select events.* from {{ ref('stg_events') }} as events
    semi join lasting on events.turbine = lasting.turbine
),

moments as (
    select
        turbine,
        started_at,
        lead(started_at) over (partition by turbine order by started_at) as next_at
    from log_rows
    group by turbine, started_at
),

next_rows as (
    select
        log_rows.*,
        coalesce(log_rows.ended_at, moments.next_at, timestamp '9999-01-01') as spoken_to
    from log_rows
    inner join moments on log_rows.turbine = moments.turbine and log_rows.started_at = moments.started_at
),

lenders as (
    select
        next_rows.* exclude (iec_category, ended_at),  -- noqa: RF02
        coalesce(claimed.ended_at, next_rows.spoken_to) as ended_at,
        case
            when {{ names_a_stop('next_rows.iec_category') }} then next_rows.iec_category
            when regexp_matches(next_rows.message, '{{ curtailment_words }}', 'i') then 'requested_shutdown'
        end as lent_category
    from next_rows
    left join {{ ref('int_claimed_stops') }} as claimed on next_rows.row_id = claimed.row_id
    where lent_category is not null or next_rows.is_stop
),

lent as (
    select
        lasting.turbine,
        lasting.started_at,
        lenders.lent_category as iec_category,
        lenders.row_id,
        lenders.code,
        lenders.message,
        lenders.file,
        lenders.line
    from {{ by_day('lasting') }} as lasting
    inner join {{ by_day('lenders') }} as lenders on {{ overlaps('lasting', 'lenders') }}
    where {{ shared_hours('lasting', 'lenders') }} >= {{ hours('lasting.started_at', 'lasting.ended_at') }} / 2
    qualify
        row_number() over (
            partition by lasting.turbine, lasting.started_at
            order by lenders.lent_category is null, lenders.started_at desc, lenders.row_id asc
        ) = 1
)

select
    judged.* exclude (log_has_last_word),  -- noqa: RF02
    judged.is_lasting and not (judged.log_has_last_word or judged.is_frozen) and judged.offset_id is null as is_counted,
    lent.* exclude (turbine, started_at)  -- noqa: RF02
from judged
left join lent on judged.turbine = lent.turbine and judged.started_at = lent.started_at
