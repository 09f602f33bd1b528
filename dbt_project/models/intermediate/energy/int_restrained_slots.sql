-- One row per turbine and slot that lost energy while it ran, with the kind of loss and its episode.
{% set longest_pause_s = 3 * 3600 %}

with iced as (
    select * from {{ ref('int_iced_slots') }}
),

capped as (
    select caps.* from {{ ref('int_owned_caps') }} as caps
    anti join iced on caps.turbine = iced.turbine and caps.slot = iced.slot
),

spells as (
    {% for loss in ['curtailment', 'derating'] %}
        ({{ in_spells("(select * from capped where loss = '" ~ loss ~ "')") }})
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

-- A curtailment is one episode while it goes on, at whatever level. A derate also lasts through calms and lower caps.
stepped as (
    select
        spells.*,
        (spells.slot - lag(spells.slot) over in_order - 1) * grid.slot_s <= {{ longest_pause_s }}
        or (spells.loss = 'derating' and spells.spell = lag(spells.spell) over in_order) as continues,
        spells.is_kept_on and lead(spells.slot) over in_order is null as is_last,
        spells.evidence = 'power' and spells.spare_share <= {{ var('off_curve_share') }} as may_be_chance,
        if(may_be_chance, null, spells.slot) as clear_slot
    from spells
    cross join {{ ref('int_slot_grid') }} as grid
    window in_order as (partition by spells.turbine, spells.loss order by spells.slot)
),

episodes as (
    select
        *,
        max(if(continues, null, slot)) over (partition by turbine, loss order by slot) as episode
    from stepped
),

weak as (
    select
        turbine,
        first_slot,
        is_standing,
        cast(unnest(generate_series(first_slot, last_slot)) as integer) as slot
    from {{ ref('int_weak_spans') }}
    where is_loss
)

-- Power may lie at a cap's level by chance. So an episode lasts from the first slot with wind to spare to the last.
select
    turbine,
    slot,
    loss,
    episode,
    if(row_id is not null and evidence <> 'setpoint', 'log', evidence) as evidence,
    row_id,
    cap_share,
    power_share,
    wind_speed_ms,
    metered_s,
    bool_or(is_last) over in_episode as is_standing
from episodes
window in_episode as (partition by turbine, loss, episode)
qualify slot between min(clear_slot) over in_episode and max(clear_slot) over in_episode
union all by name
select
    iced.turbine,
    iced.slot,
    'icing' as loss,
    iced.episode,
    'power' as evidence,
    iced.lost_share,
    slots.power_share,
    slots.wind_speed_ms,
    slots.metered_s,
    false as is_standing
from iced
inner join {{ ref('int_machine_slots') }} as slots on iced.turbine = slots.turbine and iced.slot = slots.slot
union all by name
select
    weak.turbine,
    weak.slot,
    'underperformance' as loss,
    weak.first_slot as episode,
    'power' as evidence,
    slots.power_share,
    slots.wind_speed_ms,
    slots.metered_s,
    weak.is_standing
from weak
inner join {{ ref('int_machine_slots') }} as slots on weak.turbine = slots.turbine and weak.slot = slots.slot
anti join {{ ref('int_stopped_seconds') }} as stopped on weak.turbine = stopped.turbine and weak.slot = stopped.slot
anti join capped on weak.turbine = capped.turbine and weak.slot = capped.slot
anti join iced on weak.turbine = iced.turbine and weak.slot = iced.slot
where slots.power_share is not null
