-- One row per stop, with its cause. This is the only model that chooses one.
-- Its category is the one with most of its time. It is named after the fault that began it or, where it is no fault's,
-- after the log row with most of the time in its category.
-- Its `alarm` is the row that says best what broke: faults first, then rows that name a component, then the earliest.
with timeline as (
    select * from {{ ref('int_timeline') }}
    where event_id is not null
),

{% for name, column in [('categories_now', 'iec_category'), ('original_categories', 'original_iec_category')] %}
    {{ name }} as (
        select
            timeline.event_id,
            categories.iec_category
        from timeline
        inner join {{ ref('iec_categories') }} as categories on timeline.{{ column }} = categories.iec_category
        group by timeline.event_id, categories.iec_category, categories.priority
        qualify
            row_number() over (
                partition by timeline.event_id
                order by round(sum(timeline.duration_h), 6) desc, categories.priority desc
            ) = 1
    ),
{% endfor %}

candidates as (
    select
        timeline.event_id,
        timeline.code,
        timeline.message,
        timeline.file,
        timeline.line,
        min(timeline.started_at) as started_at,
        sum(if(timeline.iec_category = categories_now.iec_category, timeline.duration_h, 0)) as in_category_h,
        bool_or(case
            when timeline.file is null then false
            when stops.began_as = 'corrective' then {{ is_fault('timeline.iec_category') }}
            when {{ is_technical_down('categories_now.iec_category') }}
                then timeline.iec_category = categories_now.iec_category
            else false
        end) as is_fault
    from timeline
    inner join categories_now on timeline.event_id = categories_now.event_id
    inner join {{ ref('int_stops') }} as stops on timeline.event_id = stops.event_id
    group by timeline.event_id, timeline.code, timeline.message, timeline.file, timeline.line
),

naming_rows as (
    select * from candidates
    qualify
        row_number() over (
            partition by event_id
            order by is_fault desc, file is null, if(is_fault, 0, round(in_category_h, 6)) desc, started_at asc
        ) = 1
),

alarms as (
    select
        alarms.event_id,
        log_rows.message,
        texts.assembly,
        texts.rule,
        texts.has_several_assemblies
    from {{ ref('int_stop_alarms') }} as alarms
    inner join {{ ref('stg_events') }} as log_rows on alarms.row_id = log_rows.row_id
    left join {{ ref('text_assemblies') }} as texts on log_rows.message = texts.wording
    left join {{ ref('stg_assemblies') }} as assemblies on texts.assembly = assemblies.assembly
    qualify
        row_number() over (
            partition by alarms.event_id
            order by
                alarms.is_fault desc, assemblies.is_component desc nulls last,
                alarms.started_at asc, log_rows.file asc, log_rows.line asc
        ) = 1
)

select
    categories_now.event_id,
    categories_now.iec_category,
    original_categories.iec_category as original_iec_category,
    naming_rows.code,
    naming_rows.message,
    naming_rows.file,
    naming_rows.line,
    alarms.message as alarm,
    alarms.assembly,
    alarms.rule as assembly_rule,
    alarms.has_several_assemblies
from categories_now
inner join original_categories on categories_now.event_id = original_categories.event_id
inner join naming_rows on categories_now.event_id = naming_rows.event_id
left join alarms on categories_now.event_id = alarms.event_id
