-- One row per stretch that the log shows a turbine stopped for.
-- A fault that runs on into a service state with no restart is one outage, so that state's row takes the fault's
-- category and `row_id`. Its own is kept in `service_row_id`.
with settled as (
    select * from {{ ref('int_settled_stops') }}
),

stops as (
    select * from settled
    where ended_at > started_at
    union all
    select * replace (resumed_at as started_at, claimed_end as ended_at) from settled
    where ending = 'power' and resumed_at is not null
),

spells as (
    {{ merge_spans('stops') }}
),

-- Of a fault and a service state that begin in the same second, the technicians came first.
placed as (
    select
        stops.*,
        arg_min(stops.row_id, [epoch(stops.started_at), if({{ is_fault('stops.iec_category') }}, 1, 0), stops.row_id])
        filter (where {{ is_fault('stops.iec_category') }} or {{ is_scheduled('stops.iec_category') }})
            over (partition by stops.turbine, spells.started_at) as first_row_id
    from stops
    asof inner join spells on stops.turbine = spells.turbine and stops.started_at >= spells.started_at
),

named as (
    select
        placed.*,
        {{ is_scheduled('placed.iec_category') }} and {{ is_fault('first_row.iec_category') }} as follows_fault,
        if(follows_fault and not settings.log_has_last_word, placed.first_row_id, placed.row_id) as cause_row_id
    from placed
    cross join {{ ref('stg_settings') }} as settings
    left join settled as first_row on placed.first_row_id = first_row.row_id
)

select
    named.turbine,
    named.started_at,
    named.ended_at,
    named.ending <> 'open' as has_end,
    named.stated_end is not null as has_stated_end,
    cause.iec_category,
    cause.naming_row_id as row_id,
    cause.file,
    cause.line,
    if(named.follows_fault, named.row_id, null) as service_row_id,
    if(named.follows_fault, named.first_row_id, null) as fault_row_id
from named
inner join settled as cause on named.cause_row_id = cause.row_id
