{# Both are shares of rated power. #}
{% macro is_at_cap(power, cap) -%}
    ({{ power }} between 0.95 * {{ cap }} - 0.01 and {{ cap }} + {{ var('cap_tolerance_share') }})
{%- endmacro %}

{# Numbers the runs of rows within the window `in_order`: a new one begins unless a row `continues` the last. #}
{% macro run_number(continues) -%}
    count_if(not coalesce({{ continues }}, false)) over in_order
{%- endmacro %}

{# The rows of `capped`, each with its spell: the slots of one turbine at one level, between which it never made more.
   `is_kept_on` says that it made no more until its next row, or after its last until its SCADA ends. #}
{% macro in_spells(capped) -%}
    {% set longest_calm_days = 14 %}
    {% set longest_calm_blocks = longest_calm_days * 86400 // block_s() %}
    with blocks as (
        select
            machines.machine as turbine,
            blocks.block,
            blocks.most_power_kw / machines.rated_power_kw as most_share
        from {{ ref('stg_scada_blocks') }} as blocks
        {{ join_machine('blocks.turbine', 'blocks.first_at') }}
        where blocks.shows_downtime and blocks.most_power_kw is not null
    ),

    ends as (
        select
            turbine,
            max(block) + 1 as block
        from blocks
        group by turbine
    ),

    placed as (
        select
            capped.*,
            cast(epoch({{ slot_start('capped.slot') }}) / {{ block_s() }} as integer) as block  -- the nearest to begin
        from {{ capped }} as capped
        cross join {{ ref('int_slot_grid') }} as grid
    ),

    followed as (
        select
            placed.*,
            coalesce(lead(placed.block) over in_order, ends.block) as next_block
        from placed
        inner join ends on placed.turbine = ends.turbine
        window in_order as (partition by placed.turbine order by placed.slot)
    ),

    between_slots as (
        select
            turbine,
            slot,
            coalesce(cap_share, power_share) as level_share,
            unnest(range(block + 1, next_block)) as block
        from followed
        where next_block - block <= {{ longest_calm_blocks }}
    ),

    released as (
        select distinct
            between_slots.turbine,
            between_slots.slot
        from between_slots
        inner join blocks on between_slots.turbine = blocks.turbine and between_slots.block = blocks.block
        where blocks.most_share > between_slots.level_share + {{ var('cap_tolerance_share') }}
    ),

    stepped as (
        select
            followed.* exclude (block, next_block),  -- noqa: RF02
            released.slot is null and followed.next_block - followed.block <= {{ longest_calm_blocks }} as is_kept_on,
            lag(is_kept_on) over in_order and coalesce(
                abs(followed.cap_share - lag(followed.cap_share) over in_order) <= {{ var('cap_tolerance_share') }},
                followed.evidence = lag(followed.evidence) over in_order
            ) as continues
        from followed
        left join released on followed.turbine = released.turbine and followed.slot = released.slot
        window in_order as (partition by followed.turbine order by followed.slot)
    )

    select
        * exclude (continues),
        {{ run_number('continues') }} as spell
    from stepped
    window in_order as (partition by turbine order by slot)
{%- endmacro %}

{# The slots with a power reading in which neither a stop nor a cap held a turbine. #}
{% macro unheld_slots() -%}
    (
        select slots.* from {{ ref('int_machine_slots') }} as slots
        {% for model in ['int_stopped_seconds', 'int_capped_slots'] %}
            anti join {{ ref(model) }} as {{ model }}
                on slots.turbine = {{ model }}.turbine and slots.slot = {{ model }}.slot
        {% endfor %}
        where slots.power_share is not null
    )
{%- endmacro %}
