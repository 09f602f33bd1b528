-- One row per turbine and unbroken span of SCADA that gives its power or its readiness.
with marks as (
    select * from {{ ref('int_scada_marks') }}
),

firsts as (
    select
        turbine,
        started_at
    from marks
    where is_first
)

select
    marks.turbine,
    coalesce(lag(marks.next_at) over (partition by marks.turbine order by marks.started_at), firsts.started_at)
        as started_at,
    marks.ended_at
from marks
inner join firsts on marks.turbine = firsts.turbine
where marks.is_before_gap
