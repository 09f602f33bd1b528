-- One row per visit shown by acknowledged transfers: a drop-off and its pick-up, or a transfer with no partner.
-- Transfers pair within their work order first, then with whatever is left on the turbine. Orders that share a
-- drop-off or a pick-up are one trip.
{{ config(materialized='view_in_place') }}

with transfers as (
    select * from {{ ref('stg_transfers') }}
    where is_acknowledged
),

order_moves as (
    select distinct
        turbine,
        lower(work_order) as work_order,
        moved_at,
        is_drop_off
    from transfers
    where work_order is not null
),

order_pairs as (
    {{ pair_transfers('order_moves', 'turbine, work_order') }}
),

-- Each order of a trip repeats its crew, so only vessels add up.
by_vessel as (
    select
        turbine,
        moved_at,
        is_drop_off,
        max(technicians) as technicians,
        bool_or(has_jack_up) as has_jack_up,
        list(lower(work_order)) as work_orders
    from transfers
    group by turbine, moved_at, is_drop_off, vessel
),

moves as (
    select
        turbine,
        moved_at,
        is_drop_off,
        sum(technicians) as technicians,
        bool_or(has_jack_up) as has_jack_up,
        list_distinct(flatten(list(work_orders))) as work_orders
    from by_vessel
    group by turbine, moved_at, is_drop_off
),

other_moves as (
    select moves.* from moves
    anti join order_pairs
        on
            moves.turbine = order_pairs.turbine
            and moves.moved_at = if(moves.is_drop_off, order_pairs.started_at, order_pairs.ended_at)
),

other_pairs as (
    {{ pair_transfers('other_moves', 'turbine') }}
),

pairs as (
    select * exclude (work_order) from order_pairs
    union
    select * from other_pairs
),

-- A crew that leaves for one order and stays for another was on one trip.
trips as (
    select
        turbine,
        started_at,
        max(ended_at) as ended_at
    from pairs
    group by turbine, started_at
),

unpaired as (
    select moves.* from moves
    anti join pairs
        on moves.turbine = pairs.turbine and moves.moved_at = if(moves.is_drop_off, pairs.started_at, pairs.ended_at)
)

select
    trips.turbine,
    trips.started_at,
    trips.ended_at,
    true as is_paired,
    coalesce(drop_off.technicians, pick_up.technicians) as technicians,
    drop_off.has_jack_up,
    list_distinct(drop_off.work_orders || pick_up.work_orders) as work_orders
from trips
inner join moves as drop_off
    on trips.turbine = drop_off.turbine and trips.started_at = drop_off.moved_at and drop_off.is_drop_off
inner join moves as pick_up
    on trips.turbine = pick_up.turbine and trips.ended_at = pick_up.moved_at and not pick_up.is_drop_off
union all
select
    turbine,
    if(is_drop_off, moved_at, null) as started_at,
    if(is_drop_off, null, moved_at) as ended_at,
    false as is_paired,
    technicians,
    has_jack_up,
    work_orders
from unpaired
